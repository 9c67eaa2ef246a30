// Fractint's parameter files (.par) and colour maps (.map).
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { mix } from "../math/scalar.ts";
import { parseBracedEntries, parsePairs } from "./braces.ts";
import {
  cyclicPalette,
  hexOf,
  type ImportEntry,
  type ImportResult,
  readCoordinate,
  readIterations,
  readNumber,
  uniqueFields,
  unsupported,
  warnIgnored,
} from "./common.ts";
import { viewOfCenter, viewOfCorners } from "./fractint-view.ts";

/** The corners of a type that has no default of its own. */
const DEFAULT_CORNERS = "-2/2/-1.5/1.5";
/** The supported values of `type=`, with the default corners and parameters of each. */
const TYPES = new Map<string, { mode: "julia" | "mandelbrot"; formula: string; corners?: string; params?: string }>([
  ["mandel", { mode: "mandelbrot", formula: "z^2 + c", corners: "-2.5/1.5/-1.5/1.5" }],
  ["julia", { mode: "julia", formula: "z^2 + c", params: "0.3/0.6" }],
  ["mandel4", { mode: "mandelbrot", formula: "z^4 + c" }],
  ["julia4", { mode: "julia", formula: "z^4 + c", params: "0.6/0.55" }],
  ["lambda", { mode: "julia", formula: "c*z*(1 - z)", corners: "-1.5/2.5/-1.5/1.5", params: "0.85/0.6" }],
]);
/** Fields that change the fractal's shape in ways that Escapement cannot draw. */
const SHAPE_FIELDS = ["invert", "biomorph", "miim", "initorbit", "symmetry", "3d"];
/** Fields that are imported, or that change nothing in the picture. */
const KNOWN_FIELDS =
  "reset type corners center-mag params maxiter colors inside float passes periodicity sound cyclerange video".split(
    " ",
  );
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
const MAX_COLORS = 4095;

/** Decodes `colors=`: each colour is three characters of six bits, and `<n>` stands for n interpolated colours. */
function decodeColors(encoded: string): string[] {
  const colors: number[][] = [];
  let interpolated = 0;
  for (const [token, count] of encoded.matchAll(/<(\d+)>|.{1,3}/g)) {
    const levels = [...token].map((digit) => (DIGITS.indexOf(digit) * 255) / 63);
    const last = colors.at(-1);
    if (count ? !last : levels.length < 3 || levels.some((level) => level < 0))
      throw new Failure(`colors has ${quote(token)}, which is not a colour.`);
    if (colors.length + Number(count ?? 0) >= MAX_COLORS)
      throw new Failure(`colors has more than ${MAX_COLORS} colours.`);
    for (let step = 1; !count && step <= interpolated + 1; step++)
      colors.push(levels.map((level, channel) => mix(last?.[channel] ?? level, level, step / (interpolated + 1))));
    interpolated = Number(count ?? 0);
  }
  return colors.map(hexOf);
}

function readEntry(body: string, warn: (message: string) => void): ImportResult {
  const fields = uniqueFields(parsePairs(body));
  const name = fields.get("type")?.toLowerCase() ?? "mandel";
  const type = TYPES.get(name.replace(/fp$/, ""));
  if (!type) throw unsupported(`Its formula is ${quote(fields.get("formulaname") ?? name)} (type=${name})`);
  const shapeField = SHAPE_FIELDS.find((each) => !/^(no|none|0|0\/.*|-1)?$/i.test(fields.get(each) ?? ""));
  if (shapeField) throw unsupported(`It has ${shapeField}=${fields.get(shapeField)}`);
  if (fields.has("corners") && fields.has("center-mag"))
    throw new Failure("It has both corners and center-mag. Remove one.");
  const [re = 0, im = 0] = (fields.get("params") ?? type.params ?? "0")
    .split("/", 2)
    .map((part) => readCoordinate(part || 0, "params"));
  if (type.mode === "mandelbrot" && (re !== 0 || im !== 0))
    throw unsupported(`It has a perturbation, params=${fields.get("params")}`);
  const center = fields.get("center-mag");
  const encoded = fields.get("colors") ?? "";
  const inside = fields.get("inside") ?? "1";
  const colors = encoded.startsWith("@") ? [] : decodeColors(encoded);
  const interior = colors[Number(inside)];
  // `inside` is imported if it is a colour's index, and ignored if it names a colouring method.
  const isIgnored = (field: string): boolean =>
    ![...KNOWN_FIELDS, ...SHAPE_FIELDS].includes(field) || (field === "inside" && Number.isNaN(Number(inside)));
  warnIgnored([...fields.keys()].filter(isIgnored), warn);
  return {
    paletteFile: encoded.startsWith("@") ? encoded.slice(1).replace(/^([^.]*)$/, "$1.map") : undefined,
    scene: {
      mode: type.mode,
      formula: type.formula,
      ...(type.mode === "julia" && { c: [re, im] }),
      ...(center
        ? viewOfCenter(center)
        : viewOfCorners(fields.get("corners") ?? type.corners ?? DEFAULT_CORNERS, warn)),
      iterations: readIterations(fields.get("maxiter") ?? 150, "maxiter", warn),
      ...(colors.length > 0 && { palette: cyclicPalette(colors) }),
      ...(interior && { interior }),
    },
  };
}

/** Reads a parameter file. Comment entries and formula definitions (`frm:`) are skipped. */
export function readPar(text: string): ImportEntry[] {
  return parseBracedEntries(text)
    .filter(({ name }) => name !== "" && !/^(comment$|frm:)/i.test(name))
    .map(({ name, body }) => ({ name, read: (warn) => readEntry(body, warn) }));
}

/** Reads a colour map: a line of red, green and blue for each colour. */
export function readMap(text: string): ImportEntry[] {
  // DOS ended its files with Ctrl-Z.
  const lines = splitLines(text.replaceAll("\u001a", ""));
  const used = [...lines.entries()].filter(([, line]) => !/^\s*([;#]|$)/.test(line));
  if (used.length === 0 || used.length > MAX_COLORS)
    throw new Failure(`It must have from 1 to ${MAX_COLORS} colours, and has ${used.length}.`);
  const colors = used.map(([index, line]) => {
    const levels = line.trim().split(/[\s;]+/, 3);
    if (levels.length < 3)
      throw new Failure(`Line ${index + 1} must begin with red, green and blue, with spaces between.`);
    return hexOf(levels.map((level) => readNumber(level, `Each colour on line ${index + 1}`, 0, 255)));
  });
  return [{ name: "", read: () => ({ scene: { palette: cyclicPalette(colors) } }) }];
}
