// Kalles Fraktaler's locations (.kfr) and palettes (.kfp).
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { alternatives, quote } from "../base/wording.ts";
import {
  cyclicPalette,
  hexOf,
  type ImportEntry,
  readCoordinate,
  readIterations,
  readLevel,
  readNumber,
  readPositive,
  uniqueFields,
  unsupported,
  warnIgnored,
} from "./common.ts";
import { formulaOfHybrid, formulaOfType } from "./kalles-formula.ts";

type Fields = ReadonlyMap<string, string>;

/** Fields that change only the colouring, each with the value at which it has no effect. */
const COLORING_FIELDS = {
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
/** Fields that change the fractal's shape, each with the value at which it has no effect. */
const SHAPE_FIELDS = { SeedR: 0, SeedI: 0, FactorAR: 1, FactorAI: 0, StretchAmount: 0 };
const MAX_COLORS = 1024;
/** The `Ratio` of a picture that is not stretched. */
const SQUARE_RATIO = 360;

function parseFields(text: string): Fields {
  return uniqueFields(
    splitLines(text).flatMap((line, index): [string, string][] => {
      const colon = line.indexOf(":");
      if (colon > 0) return [[line.slice(0, colon).trim(), line.slice(colon + 1).trim()]];
      if (line.trim() === "") return [];
      throw new Failure(`Line ${index + 1} is not of the form "Name: value": ${quote(line)}.`);
    }),
  );
}

/** The names of the fields whose values differ from these defaults. */
function changedFields(fields: Fields, defaults: Record<string, number>): string[] {
  return Object.entries(defaults).flatMap(([name, initial]) => {
    const value = readNumber(fields.get(name.toLowerCase()) || initial, name, -Infinity, Infinity);
    return Math.abs(value - initial) > 1e-9 ? [name] : [];
  });
}

/** Reads a list of colours, each of which the file gives as blue, green, red. */
function readColors(raw: string | undefined, name: string): string[] {
  const levels = (raw ?? "").replace(/,\s*$/, "").split(",", 3 * MAX_COLORS + 1);
  if (!raw) return [];
  if (levels.length % 3 !== 0)
    throw new Failure(`${name} must have three numbers for each colour, and at most ${MAX_COLORS} colours.`);
  return Array.from({ length: levels.length / 3 }, (_, color) =>
    hexOf([2, 1, 0].map((channel) => readLevel(levels[3 * color + channel], name))),
  );
}

function readFormula(fields: Fields): string {
  const hybrid = fields.get("hybridformula");
  if (hybrid && readNumber(fields.get("usehybridformula") ?? 0, "UseHybridFormula")) return formulaOfHybrid(hybrid);
  const type = readNumber(fields.get("fractaltype") ?? 0, "FractalType");
  return formulaOfType(type, readNumber(fields.get("power") ?? 2, "Power", 2, 1000));
}

/** In degrees. Older files have `Rotate` and `Ratio`, which the later fields replace. */
function readRotation(fields: Fields, pointsUp: boolean): number {
  if (fields.has("rotateangle")) {
    const angle = readNumber(fields.get("rotateangle"), "RotateAngle");
    // Kalles Fraktaler rotates the picture first, and reflects it afterwards.
    return pointsUp ? 0 - angle : angle;
  }
  if (Math.abs(readNumber(fields.get("ratio") || SQUARE_RATIO, "Ratio") - SQUARE_RATIO) > 0.01)
    throw unsupported(`It has a skew, Ratio: ${fields.get("ratio")}`);
  // The file has six decimals of a radian, which is less than four of a degree.
  return 0 - Number(((readNumber(fields.get("rotate") || 0, "Rotate") * 180) / Math.PI).toFixed(4));
}

export function readKfp(text: string): ImportEntry[] {
  const colors = readColors(parseFields(text).get("colors"), "Colors");
  if (colors.length === 0) throw new Failure('It has no "Colors".');
  return [{ name: "", read: () => ({ scene: { palette: cyclicPalette(colors) } }) }];
}

export function readKfr(text: string): ImportEntry[] {
  const fields = parseFields(text);
  if (!["re", "im", "zoom", "power", "fractaltype", "iterations"].some((name) => fields.has(name)))
    throw new Failure('It has no location: no "Re", "Im" or "Zoom".');
  const read: ImportEntry["read"] = (warn) => {
    const [shapeField] = changedFields(fields, SHAPE_FIELDS);
    if (shapeField)
      throw unsupported(
        `It has ${shapeField === "StretchAmount" ? "a skew, " : ""}${shapeField}: ${fields.get(shapeField.toLowerCase())}`,
      );
    const colors = readColors(fields.get("colors"), "Colors");
    const [interior] = readColors(fields.get("interiorcolor"), "InteriorColor");
    const pointsUp = readNumber(fields.get("imagpointsup") ?? 0, "ImagPointsUp") !== 0;
    warnIgnored(changedFields(fields, COLORING_FIELDS), warn);
    const missing = ["Re", "Im", "Zoom"].filter((name) => !fields.has(name.toLowerCase()));
    // A file that has some of the three fields, but not all, was probably truncated.
    if (missing.length > 0 && missing.length < 3)
      warn(`It has no ${alternatives(missing)}, so the default is used. Is the file cut short?`);
    const iterations = fields.get("iterations");
    return {
      scene: {
        mode: "mandelbrot",
        formula: readFormula(fields),
        center: [readCoordinate(fields.get("re") ?? 0, "Re"), readCoordinate(fields.get("im") ?? 0, "Im")],
        zoom: readPositive(fields.get("zoom") ?? 1, "Zoom"),
        rotation: readRotation(fields, pointsUp),
        flip: !pointsUp,
        ...(iterations && { iterations: readIterations(iterations, "Iterations", warn) }),
        ...(colors.length > 0 && { palette: cyclicPalette(colors) }),
        ...(interior && { interior }),
      },
    };
  };
  return [{ name: "", read }];
}
