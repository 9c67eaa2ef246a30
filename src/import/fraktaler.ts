// Fraktaler 3's locations (.f3.toml).

import { parse, TomlError } from "smol-toml";
import { splitLines, withPlainSigns } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { isRecord } from "../base/print-json.ts";
import { quote } from "../base/wording.ts";
import { timesPowerOfTen } from "../math/exact.ts";
import {
  coordinateIn,
  foldedPower,
  type ImportEntry,
  iterationsIn,
  numberIn,
  positiveIn,
  refusal,
  warnOfUnused,
} from "./common.ts";

type Table = Record<string, unknown>;

function tableOf(text: string): Table {
  // In quotes, a number keeps its digits, and a decimal comma is named as one.
  const lines = splitLines(text).map((line) =>
    withPlainSigns(line).replace(/^([\w. \t]+=[ \t]*)([-+]?[\d.][\d.,eE+-]*)(?=[ \t]*(#|$))/, '$1"$2"'),
  );
  try {
    return parse(lines.join("\n"));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = /redefine/.test(error.message)
      ? "this is given twice"
      : error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw new Failure(`Line ${error.line}, ${quote(lines[error.line - 1] ?? "")}: ${cause}.`);
  }
}

function flagIn(written: unknown, name: string): boolean {
  if (!/^(true|false|undefined)$/.test(String(written)))
    throw new Failure(`${name} must be true or false, not ${quote(written)}.`);
  return String(written) === "true";
}

function formulaIn(line: unknown): string {
  const { opcodes, power = 2, ...flags } = isRecord(line) ? line : {};
  const steps = /^(absx )?(absy )?(negx )?(negy )?sqr add$/.exec(String(opcodes).trim());
  if (opcodes !== undefined && !steps) throw refusal(`Its formula has the opcodes ${quote(opcodes)}`);
  const [absX = false, absY = false, negX = false, negY = false] = steps
    ? steps.slice(1).map(Boolean)
    : ["abs_x", "abs_y", "neg_x", "neg_y"].map((name) => flagIn(flags[name], name));
  return foldedPower({
    absolute: [absX, absY],
    negative: [negX, negY],
    power: steps ? 2 : numberIn(power, "power", 2, 1000),
  });
}

export function readFraktaler(text: string): ImportEntry[] {
  const file = tableOf(text);
  const [location = {}, transform = {}, bailout = {}, image = {}] = ["location", "transform", "bailout", "image"].map(
    (name) => (isRecord(file[name]) ? file[name] : {}),
  );
  if (file.program !== "fraktaler-3" && !["location", "transform", "bailout", "formula"].some((name) => name in file))
    throw new Failure("It has no [location], so it is not a file of Fraktaler 3.");
  const read: ImportEntry["read"] = (warn) => {
    if (flagIn(transform.exponential_map, "exponential_map")) throw refusal("It is in another plane, exponential_map");
    if (Math.abs(numberIn(transform.stretch_amount ?? 0, "stretch_amount")) > 1e-6)
      throw refusal("It has a skew, stretch_amount");
    const [formula = formulaIn({}), other] = new Set([file.formula ?? []].flat().map(formulaIn));
    if (other) throw refusal("It is a hybrid of several formulas");
    warnOfUnused(
      ["colour", "postprocessing"].filter((name) => name in file),
      warn,
    );
    const [width = 1, height = 1] = [image.width ?? 1024, image.height ?? 576].map((side) =>
      numberIn(side, "The image's size", 1),
    );
    const zoom = positiveIn(location.zoom ?? 1, "zoom");
    return {
      size: image.width || image.height ? { width, height } : undefined,
      scene: {
        mode: "mandelbrot",
        formula,
        center: [coordinateIn(location.real ?? 0, "real"), coordinateIn(location.imag ?? 0, "imag")],
        // Its zoom goes by the height, and ours by the shorter side.
        zoom: height > width ? timesPowerOfTen(zoom, Math.log10(height / width)) : zoom,
        rotation: numberIn(transform.rotate ?? 0, "rotate"),
        flip: flagIn(transform.reflect, "reflect"),
        iterations: iterationsIn(bailout.iterations ?? 1024, "iterations", warn),
      },
    };
  };
  return [{ name: "", read }];
}
