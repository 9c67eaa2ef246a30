// XaoS's colouring modes, as formulas for an index into its palette, or for red, green and blue.
import type { Expression } from "../expression/tree.ts";
import { fill, type Values } from "./template.ts";

/** A mode's formulas, and the range of the palette's indices that it mostly uses. */
export interface XaosColoring {
  readonly formulas: readonly Expression[];
  readonly range: readonly [number, number];
}

/** The last z and c of XaoS's orbit, its count, the file's `maxiter` and its bailout, which is a square. */
export type OrbitValues = Values & { readonly maxiter: number };

/** The mode, inside or outside, that takes its colour from `intcoloring` or `outtcoloring`. */
export const TRUE_COLOR = 10;
export const SMOOTH = 9;

const indexOfAngle = (point: string): string => `78.125*(arg(${point})/(2*pi) + 0.75)`;
/** XaoS measures its angles from the imaginary axis, which is the angle of this point. */
const SWAPPED = "i*conj(z)";

/** An index, how far it goes below 0, how far above, and how many times `maxiter` is added to that. */
type Mode = readonly [formula: string, below: number, above: number, limits: number];

const EXTERIOR_MODES: readonly Mode[] = [
  ["count", 0, 1, 1],
  ["count + re(z)", 64, 64, 1],
  ["count + im(z)", 64, 64, 1],
  ["count + re(z)/im(z)", 128, 128, 1],
  ["count + re(z) + im(z) + re(z)/im(z)", 128, 128, 1],
  ["if(-im(z), count, maxiter - count)", 0, 1, 1],
  ["if(min(abs(re(z)), abs(im(z))) - 2, count, maxiter - count)", 0, 1, 1],
  // Where the root has no value, XaoS's conversion to an integer lands on 384.
  ["if(min(count - 0.5, abs(z) - 1), 16*sqrt(2*log(abs(z))/count), 384)", 0, 385, 0],
  [indexOfAngle(SWAPPED), 0, 100, 0],
  ["steps + log(limit/(before + 1e-6))/log((after + 1e-6)/(before + 1e-6))", 8, 8, 1],
];

/** From mode 1 on. Mode 0 is one flat colour. */
const INTERIOR_MODES: readonly Mode[] = [
  ["abs(z)^2*floor(maxiter/2) + 1", 0, 128, 2],
  [indexOfAngle(SWAPPED), 0, 100, 0],
  ["0.39 + 10*re(z)/im(z)", 512, 512, 0],
  ["maxiter/256 + 64*(abs(abs(im(c)) - abs(re(z))) + abs(im(c) - abs(im(z))))", 0, 768, 0],
  ["256*if(fract(5*abs(z)^2) - 0.5, cos(product), sin(product))", 256, 256, 0],
  ["256*abs(z)^2*cos(re(z)^2)", 768, 768, 0],
  ["256*sin(re(z^2))", 256, 256, 0],
  ["64*arg(1 + i*product)", 101, 101, 0],
  [indexOfAngle(`if((fract(20*abs(re(z))) - 0.5)*(fract(20*abs(im(z))) - 0.5), z, ${SWAPPED})`), 0, 100, 0],
];

const wave = (phase: string): string => `(1 + sin(${phase}))/2`;

/** XaoS's hues run the other way round, since it exchanges red and blue. */
function ofHsv(hue: string, saturation: string, value: string): string[] {
  return [1, 3, 5].map(
    (sector) => `(${value})*(1 - (${saturation})*clamp(2 - abs(6*fract(${hue} + ${sector}/6) - 2), 0, 1))`,
  );
}

/** Red, green and blue of each true-colour mode, in the parts x and y of z. Most modes vary faster inside the set. */
function trueColorTemplates(isInside: boolean): readonly (readonly string[] | undefined)[] {
  const either = (inside: number, outside: number): number => (isInside ? inside : outside);
  const angle = `arg(${SWAPPED})`;
  const whitened = (channels: string[]): string[] => channels.map((channel) => `${channel} + sin(y/x)/2`);
  const scaled = (channels: string[], factor: number): string[] => channels.map((channel) => `(${channel})*${factor}`);
  return [
    ["0", "0", "0"],
    whitened([wave(`20*${angle}`), wave("x^2/2"), "x*y/255"]),
    whitened([wave(`${either(50, 0.5)}*abs(z)^2`), wave(`${either(50, 2)}*y`), wave(`${either(50, 2)}*x`)]),
    ofHsv(`${angle}/pi`, wave(`${either(50, 1)}*x`), wave(`${either(50, 1)}*y`)),
    ofHsv(`sin(${either(0.1, 0.01)}*abs(z)^2)`, wave(`10*${angle}`), `0.5 + sin(${either(10, 0.3)}*(x + y))*0.255`),
    ["abs(z)^2", "x*y", "x^2"].map((phase) => `(1 + cos(${either(10, 1)}*${phase}))/2`),
    ["y^2", "x^2", `x*y*${either(1, 0.25)}`],
    scaled(["2*y^2 - abs(c)^2", "2*x^2 - abs(c)^2", "abs(z)^2 - abs(c)^2"], either(1, 1 / 16)),
    scaled(["abs(x*im(c))", "abs(x*re(c))", "abs(y*im(c))"], either(1, 0.25)),
    scaled(["abs(y^2 - abs(c)^2)", "abs(x^2 - abs(c)^2)", "abs(x*y - abs(c)^2)"], either(1, 0.25)),
    ["arg(z)", angle, angle].map((turn) => `${turn}/(2*pi) + 0.5`),
    undefined,
    ["1", "0.196", "0.196"],
    ["0", "0", "1"],
  ];
}

function withParts(values: OrbitValues): Values {
  const parts = { x: fill("re(z)", values), y: fill("im(z)", values) };
  return { ...values, ...parts, product: fill("re(z)*im(z)*re(c)*im(c)", values) };
}

/** The colouring of a mode, or undefined if XaoS 4.2 has no such mode. The flat interior, mode 0, has none either. */
export function xaosColoring(
  isInside: boolean,
  mode: number,
  trueColorMode: number,
  values: OrbitValues,
): XaosColoring | undefined {
  if (mode === TRUE_COLOR) {
    const formulas = trueColorTemplates(isInside)[trueColorMode]?.map((channel) => fill(channel, withParts(values)));
    return formulas && { formulas, range: [0, 0] };
  }
  const found = isInside ? INTERIOR_MODES[mode - 1] : EXTERIOR_MODES[mode];
  if (!found) return undefined;
  const [formula, below, above, limits] = found;
  return { formulas: [fill(formula, withParts(values))], range: [-below, above + limits * values.maxiter] };
}
