// Fraktaler 3's locations (.f3.toml).

import { parse, TomlError } from "smol-toml";
import { splitLines, withPlainSigns } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { isRecord } from "../base/print-json.ts";
import { quote } from "../base/wording.ts";
import { call, type Expression, variable } from "../expression/tree.ts";
import { timesPowerOfTen } from "../math/exact.ts";
import {
  type ImportEntry,
  readCoordinate,
  readIterations,
  readNumber,
  readPositive,
  unsupported,
  warnIgnored,
} from "./common.ts";
import { foldedPower, hybridText } from "./folds.ts";
import { readOpcodes } from "./fraktaler-opcodes.ts";

type TomlTable = Record<string, unknown>;

/** smol-toml gives its errors no code. This is the one place that reads their text. */
function describeTomlError({ message }: TomlError): string {
  if (/redefine/.test(message)) return "this is given twice";
  return (message.split("\n")[0] ?? "").replace("Invalid TOML document: ", "");
}

function parseToml(text: string): TomlTable {
  // Numbers are put in quotes before parsing, so that they keep all of their digits and a decimal comma gets its own
  // error message.
  const lines = splitLines(text).map((line) =>
    withPlainSigns(line).replace(/^([\w. \t]+=[ \t]*)([-+]?[\d.][\d.,eE+-]*)(?=[ \t]*(#|$))/, '$1"$2"'),
  );
  try {
    return parse(lines.join("\n"));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new Failure(`Line ${error.line}, ${quote(lines[error.line - 1] ?? "")}: ${describeTomlError(error)}.`);
  }
}

function readFlag(raw: unknown, name: string): boolean {
  if (!/^(true|false|undefined)$/.test(String(raw)))
    throw new Failure(`${name} must be true or false, not ${quote(raw)}.`);
  return String(raw) === "true";
}

/** Reads one `[[formula]]` table, which has either `opcodes` or a power with abs and neg flags. */
function readSteps(table: unknown): Expression[] {
  const { opcodes, power = 2, ...flags } = isRecord(table) ? table : {};
  if (opcodes !== undefined) return readOpcodes(String(opcodes));
  const flag = (name: string): boolean => readFlag(flags[name], name);
  const fold = { absX: flag("abs_x"), absY: flag("abs_y"), negX: flag("neg_x"), negY: flag("neg_y") };
  return [call("+", foldedPower(variable("z"), fold, readNumber(power, "power", 2, 1000)), variable("c"))];
}

export function readFraktaler(text: string): ImportEntry[] {
  const file = parseToml(text);
  const [location = {}, transform = {}, bailout = {}, image = {}] = ["location", "transform", "bailout", "image"].map(
    (name) => (isRecord(file[name]) ? file[name] : {}),
  );
  if (file.program !== "fraktaler-3" && !["location", "transform", "bailout", "formula"].some((name) => name in file))
    throw new Failure("It has no [location], so it is not a file of Fraktaler 3.");
  const read: ImportEntry["read"] = (warn) => {
    if (readFlag(transform.exponential_map, "exponential_map"))
      throw unsupported("It is in another plane, exponential_map");
    if (Math.abs(readNumber(transform.stretch_amount ?? 0, "stretch_amount")) > 1e-6)
      throw unsupported("It has a skew, stretch_amount");
    const tables = [file.formula ?? []].flat();
    const formula = hybridText((tables.length > 0 ? tables : [{}]).flatMap(readSteps));
    const flip = readFlag(transform.reflect, "reflect");
    const angle = readNumber(transform.rotate ?? 0, "rotate");
    warnIgnored(
      ["colour", "postprocessing"].filter((name) => name in file),
      warn,
    );
    const [width = 1, height = 1] = [image.width ?? 1024, image.height ?? 576].map((side) =>
      readNumber(side, "The image's size", 1),
    );
    const zoom = readPositive(location.zoom ?? 1, "zoom");
    return {
      size: image.width || image.height ? { width, height } : undefined,
      scene: {
        mode: "mandelbrot",
        formula,
        center: [readCoordinate(location.real ?? 0, "real"), readCoordinate(location.imag ?? 0, "imag")],
        // Fraktaler's zoom is relative to the picture's height, and ours to the shorter side.
        zoom: height > width ? timesPowerOfTen(zoom, Math.log10(height / width)) : zoom,
        // Fraktaler 3 rotates the picture first, and reflects it afterwards.
        rotation: flip ? 0 - angle : angle,
        flip,
        iterations: readIterations(bailout.iterations ?? 1024, "iterations", warn),
      },
    };
  };
  return [{ name: "", read }];
}
