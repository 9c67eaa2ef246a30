// Fractint's parameter files (.par) and colour maps (.map).
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { mix } from "../math/scalar.ts";
import { bracedEntries, settingsIn } from "./braces.ts";
import {
  coordinateIn,
  cycleOf,
  hexOf,
  type ImportEntry,
  type ImportResult,
  iterationsIn,
  numberIn,
  refusal,
  uniquely,
  warnOfUnused,
} from "./common.ts";
import { viewOfCenter, viewOfCorners } from "./fractint-view.ts";

const WHOLE = "-2/2/-1.5/1.5";
/** With the corners and the parameters that each has by default. */
const TYPES = new Map<string, { mode: "julia" | "mandelbrot"; formula: string; corners?: string; params?: string }>([
  ["mandel", { mode: "mandelbrot", formula: "z^2 + c", corners: "-2.5/1.5/-1.5/1.5" }],
  ["julia", { mode: "julia", formula: "z^2 + c", params: "0.3/0.6" }],
  ["mandel4", { mode: "mandelbrot", formula: "z^4 + c" }],
  ["julia4", { mode: "julia", formula: "z^4 + c", params: "0.6/0.55" }],
  ["lambda", { mode: "julia", formula: "c*z*(1 - z)", corners: "-1.5/2.5/-1.5/1.5", params: "0.85/0.6" }],
]);
const SHAPES = ["invert", "biomorph", "miim", "initorbit", "symmetry", "3d"];
/** Those that are carried over, or that change nothing in the picture. */
const KNOWN =
  "reset type corners center-mag params maxiter colors inside float passes periodicity sound cyclerange video".split(
    " ",
  );
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
const MOST_COLORS = 4095;

/** Three characters of six bits for each colour, and `<n>` for n that are blended. */
function decodeColors(written: string): string[] {
  const colors: number[][] = [];
  let blended = 0;
  for (const [token, count] of written.matchAll(/<(\d+)>|.{1,3}/g)) {
    const levels = [...token].map((digit) => (DIGITS.indexOf(digit) * 255) / 63);
    const last = colors.at(-1);
    if (count ? !last : levels.length < 3 || levels.some((level) => level < 0))
      throw new Failure(`colors has ${quote(token)}, which is not a colour.`);
    if (colors.length + Number(count ?? 0) >= MOST_COLORS)
      throw new Failure(`colors has more than ${MOST_COLORS} colours.`);
    for (let step = 1; !count && step <= blended + 1; step++)
      colors.push(levels.map((level, channel) => mix(last?.[channel] ?? level, level, step / (blended + 1))));
    blended = Number(count ?? 0);
  }
  return colors.map(hexOf);
}

function readEntry(body: string, warn: (message: string) => void): ImportResult {
  const fields = uniquely(settingsIn(body));
  const name = fields.get("type")?.toLowerCase() ?? "mandel";
  const type = TYPES.get(name.replace(/fp$/, ""));
  if (!type) throw refusal(`Its formula is ${quote(fields.get("formulaname") ?? name)} (type=${name})`);
  const shape = SHAPES.find((each) => !/^(no|none|0|0\/.*|-1)?$/i.test(fields.get(each) ?? ""));
  if (shape) throw refusal(`It has ${shape}=${fields.get(shape)}`);
  if (fields.has("corners") && fields.has("center-mag"))
    throw new Failure("It has both corners and center-mag. Remove one.");
  const [re = 0, im = 0] = (fields.get("params") ?? type.params ?? "0")
    .split("/", 2)
    .map((part) => coordinateIn(part || 0, "params"));
  if (type.mode === "mandelbrot" && (re !== 0 || im !== 0))
    throw refusal(`It has a perturbation, params=${fields.get("params")}`);
  const [center, written = "", inside = "1"] = [fields.get("center-mag"), fields.get("colors"), fields.get("inside")];
  const colors = written.startsWith("@") ? [] : decodeColors(written);
  const interior = colors[Number(inside)];
  warnOfUnused(
    [...fields.keys()].filter(
      (each) => ![...KNOWN, ...SHAPES].includes(each) || (each === "inside" && Number.isNaN(Number(inside))),
    ),
    warn,
  );
  return {
    paletteFile: written.startsWith("@") ? written.slice(1).replace(/^([^.]*)$/, "$1.map") : undefined,
    scene: {
      mode: type.mode,
      formula: type.formula,
      ...(type.mode === "julia" && { c: [re, im] }),
      ...(center ? viewOfCenter(center) : viewOfCorners(fields.get("corners") ?? type.corners ?? WHOLE, warn)),
      iterations: iterationsIn(fields.get("maxiter") ?? 150, "maxiter", warn),
      ...(colors.length > 0 && { palette: cycleOf(colors) }),
      ...(interior && { interior }),
    },
  };
}

export function readPar(text: string): ImportEntry[] {
  return bracedEntries(text)
    .filter(({ name }) => name !== "" && !/^(comment$|frm:)/i.test(name))
    .map(({ name, body }) => ({ name, read: (warn) => readEntry(body, warn) }));
}

export function readMap(text: string): ImportEntry[] {
  // DOS ended its files with Ctrl-Z.
  const lines = splitLines(text.replaceAll("\u001a", ""));
  const used = [...lines.entries()].filter(([, line]) => !/^\s*([;#]|$)/.test(line));
  if (used.length === 0 || used.length > MOST_COLORS)
    throw new Failure(`It must have from 1 to ${MOST_COLORS} colours, and has ${used.length}.`);
  const colors = used.map(([index, line]) => {
    const levels = line.trim().split(/[\s;]+/, 3);
    if (levels.length < 3)
      throw new Failure(`Line ${index + 1} must begin with red, green and blue, with spaces between.`);
    return hexOf(levels.map((level) => numberIn(level, `Each colour on line ${index + 1}`, 0, 255)));
  });
  return [{ name: "", read: () => ({ scene: { palette: cycleOf(colors) } }) }];
}
