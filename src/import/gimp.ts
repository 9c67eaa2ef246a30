// GIMP's gradients (.ggr).

import { convertHsvToRgb, convertRgbToHsv } from "culori/fn";
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { clamp, mix, modulo } from "../math/scalar.ts";
import type { Stop } from "../values/palette.ts";
import { hexOf, type ImportEntry, numberIn, warnOfUnused } from "./common.ts";

const MOST_SEGMENTS = 1500;
/** Over the whole gradient, besides the segments' ends. Ours blend in OKLab, so its own blends are sampled. */
const SAMPLES = 96;

/** By the file's number for each. `linear` is the progress that passes ½ at the segment's middle. */
const BLENDS: readonly ((linear: number, along: number, middle: number) => number)[] = [
  (linear) => linear,
  (_, along, middle) => along ** (Math.log(0.5) / Math.log(middle)),
  (linear) => (1 - Math.cos(Math.PI * linear)) / 2,
  (linear) => Math.sqrt(1 - (1 - linear) ** 2),
  (linear) => 1 - Math.sqrt(1 - linear ** 2),
  (linear) => (linear >= 0.5 ? 1 : 0),
];

/** Way 1 goes anticlockwise round the hues, and way 2 clockwise. */
function between(from: readonly number[], to: readonly number[], share: number, way: number): number[] {
  if (way === 0) return from.map((level, channel) => mix(level, to[channel] ?? 0, share));
  const hsvOf = ([r = 0, g = 0, b = 0]: readonly number[]) => ({ h: 0, ...convertRgbToHsv({ r, g, b }) });
  const first = hsvOf(from);
  const last = hsvOf(to);
  const sign = way === 1 ? 1 : -1;
  const turn = sign * (modulo(sign * (last.h - first.h), 360) || 360);
  const { r, g, b } = convertHsvToRgb({
    h: first.h + share * turn,
    s: mix(first.s, last.s, share),
    v: mix(first.v, last.v, share),
  });
  return [r, g, b];
}

function stopsOf(numbers: readonly number[]): Stop[] {
  const [left = 0, centre = 0, right = 0] = numbers;
  const [blend = 0, way = 0] = numbers.slice(11);
  const middle = clamp((centre - left) / (right - left) || 0.5, 1e-6, 1 - 1e-6);
  const count = Math.max(Math.ceil(SAMPLES * (right - left)), 1);
  const places =
    blend === 5 ? [0, middle - 1e-7, middle, 1] : Array.from({ length: count + 1 }, (_, step) => step / count);
  return places.map((along) => {
    const linear = along <= middle ? along / middle / 2 : 0.5 + (along - middle) / (1 - middle) / 2;
    const levels = between(
      numbers.slice(3, 6),
      numbers.slice(7, 10),
      BLENDS[blend]?.(linear, along, middle) ?? linear,
      way,
    );
    return {
      at: Number(clamp(mix(left, right, along), 0, 1).toFixed(5)),
      color: hexOf(levels.map((level) => 255 * clamp(level, 0, 1))),
    };
  });
}

export function readGgr(text: string): ImportEntry[] {
  const [heading, ...lines] = splitLines(text)
    .map((line) => line.trim())
    .filter(Boolean);
  if (heading !== "GIMP Gradient") throw new Failure('It does not begin with "GIMP Gradient".');
  const name = /^Name:/i.test(lines[0] ?? "") ? (lines.shift() ?? "").slice(5).trim() : "";
  const count = numberIn(lines.shift() ?? "", "The number of segments", 1, MOST_SEGMENTS);
  if (lines.length !== count) throw new Failure(`It says that it has ${count} segments, and has ${lines.length}.`);
  let reached = 0;
  const segments = lines.map((line, index) => {
    const numbers = line
      .split(/\s+/, 15)
      .map((part) => numberIn(part, `Each value of segment ${index + 1}`, -1e3, 1e3));
    const [left = 0, , right = 0] = numbers;
    const [blend = 0, way = 0] = numbers.slice(11);
    if (
      numbers.length < 11 ||
      !BLENDS[blend] ||
      ![0, 1, 2].includes(way) ||
      left < reached - 1e-4 ||
      right < left ||
      right > 1.0001
    )
      throw new Failure(
        `Segment ${index + 1} must have three places in order from 0 to 1, two RGBA colours, a blend from 0 to 5 and a way from 0 to 2.`,
      );
    reached = right;
    return numbers;
  });
  const read: ImportEntry["read"] = (warn) => {
    const uses = (test: (numbers: number[]) => unknown, what: string): string[] => (segments.some(test) ? [what] : []);
    warnOfUnused(
      [
        ...uses((numbers) => numbers[6] !== 1 || numbers[10] !== 1, "transparency"),
        ...uses((numbers) => numbers[13] || numbers[14], "the foreground and background colours"),
      ],
      warn,
    );
    return {
      scene: {
        palette: segments
          .flatMap(stopsOf)
          .filter((stop, index, all) => stop.at !== all[index - 1]?.at || stop.color !== all[index - 1]?.color),
      },
    };
  };
  return [{ name, read }];
}
