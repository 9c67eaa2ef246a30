// Kalles Fraktaler's locations (.kfr) and palettes (.kfp).
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { alternatives, quote } from "../base/wording.ts";
import {
  coordinateIn,
  cycleOf,
  foldedPower,
  hexOf,
  type ImportEntry,
  iterationsIn,
  numberIn,
  positiveIn,
  refusal,
  uniquely,
  warnOfUnused,
} from "./common.ts";

type Fields = ReadonlyMap<string, string>;

/** What only changes the look, with the value at which it does nothing. */
const LOOKS = {
  IterDiv: 1,
  ColorOffset: 0,
  ColorMethod: 0,
  Slopes: 0,
  MultiColor: 0,
  TextureEnabled: 0,
  UseOpenGL: 0,
  real: 1,
  imag: 1,
};
/** And what changes the shape. */
const SHAPES = { SeedR: 0, SeedI: 0, FactorAR: 1, FactorAI: 0, StretchAmount: 0 };
const MOST_COLORS = 1024;

function fieldsOf(text: string): Fields {
  return uniquely(
    splitLines(text).flatMap((line, index): [string, string][] => {
      const colon = line.indexOf(":");
      if (colon > 0) return [[line.slice(0, colon).trim(), line.slice(colon + 1).trim()]];
      if (line.trim() === "") return [];
      throw new Failure(`Line ${index + 1} is not of the form "Name: value": ${quote(line)}.`);
    }),
  );
}

const changed = (fields: Fields, usual: Record<string, number>): string[] =>
  Object.keys(usual).filter(
    (name) =>
      Math.abs(
        numberIn(fields.get(name.toLowerCase()) || usual[name], name, -Infinity, Infinity) - (usual[name] ?? 0),
      ) > 1e-9,
  );

/** They are written as blue, green, red. */
function colorsIn(written: string | undefined, name: string): string[] {
  const levels = (written ?? "").replace(/,\s*$/, "").split(",", 3 * MOST_COLORS + 1);
  if (!written) return [];
  if (levels.length % 3 !== 0)
    throw new Failure(`${name} must have three numbers for each colour, and at most ${MOST_COLORS} colours.`);
  return Array.from({ length: levels.length / 3 }, (_, color) =>
    hexOf([2, 1, 0].map((channel) => numberIn(levels[3 * color + channel], name, 0, 255))),
  );
}

/** Only one line of one operator, with nothing added to it, is a plain formula. */
function hybridFormula(written: string): string {
  const [, first, second] = /^(?:0\/)?(?:\d+\|)?([^;|/]+);([^;|/]+);[01]$/.exec(written) ?? [];
  const [absX, absY, negX, negY, power = 0, re, im] = first?.split(",").map(Number) ?? [];
  if (re !== 1 || im !== 0 || !(power >= 2 && Number.isInteger(power)) || !second?.endsWith(",0,0"))
    throw refusal(`Its HybridFormula is ${quote(written)}`);
  return foldedPower({ absolute: [Boolean(absX), Boolean(absY)], negative: [Boolean(negX), Boolean(negY)], power });
}

function formulaIn(fields: Fields): string {
  const hybrid = fields.get("hybridformula");
  const type = numberIn(fields.get("fractaltype") ?? 0, "FractalType");
  if (hybrid && numberIn(fields.get("usehybridformula") ?? 0, "UseHybridFormula")) return hybridFormula(hybrid);
  // The Mandelbrot set, the Burning Ship and the Mandelbar.
  if (![0, 1, 4].includes(type)) throw refusal(`Its formula is FractalType ${type}`);
  return foldedPower({
    absolute: [type === 1, type === 1],
    negative: [false, type === 4],
    power: numberIn(fields.get("power") ?? 2, "Power", 2, 1000),
  });
}

export function readKfp(text: string): ImportEntry[] {
  const colors = colorsIn(fieldsOf(text).get("colors"), "Colors");
  if (colors.length === 0) throw new Failure('It has no "Colors".');
  return [{ name: "", read: () => ({ scene: { palette: cycleOf(colors) } }) }];
}

export function readKfr(text: string): ImportEntry[] {
  const fields = fieldsOf(text);
  if (!["re", "im", "zoom", "power", "fractaltype", "iterations"].some((name) => fields.has(name)))
    throw new Failure('It has no location: no "Re", "Im" or "Zoom".');
  const read: ImportEntry["read"] = (warn) => {
    const [shape] = changed(fields, SHAPES);
    if (shape)
      throw refusal(
        `It has ${shape === "StretchAmount" ? "a skew, " : ""}${shape}: ${fields.get(shape.toLowerCase())}`,
      );
    const colors = colorsIn(fields.get("colors"), "Colors");
    const [interior] = colorsIn(fields.get("interiorcolor"), "InteriorColor");
    const pointsUp = numberIn(fields.get("imagpointsup") ?? 0, "ImagPointsUp") !== 0;
    const angle = numberIn(fields.get("rotateangle") ?? 0, "RotateAngle");
    warnOfUnused(changed(fields, LOOKS), warn);
    const lacking = ["Re", "Im", "Zoom"].filter((name) => !fields.has(name.toLowerCase()));
    if (lacking.length % 3 > 0)
      warn(`It has no ${alternatives(lacking)}, so the default is used. Is the file cut short?`);
    const iterations = fields.get("iterations");
    return {
      scene: {
        mode: "mandelbrot",
        formula: formulaIn(fields),
        center: [coordinateIn(fields.get("re") ?? 0, "Re"), coordinateIn(fields.get("im") ?? 0, "Im")],
        zoom: positiveIn(fields.get("zoom") ?? 1, "Zoom"),
        // It turns the picture first, and reflects it afterwards.
        rotation: pointsUp ? 0 - angle : angle,
        flip: !pointsUp,
        ...(iterations && { iterations: iterationsIn(iterations, "Iterations", warn) }),
        ...(colors.length > 0 && { palette: cycleOf(colors) }),
        ...(interior && { interior }),
      },
    };
  };
  return [{ name: "", read }];
}
