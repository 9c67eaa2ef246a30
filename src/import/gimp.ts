// GIMP's gradients (.ggr).

import { convertHsvToRgb, convertRgbToHsv } from "culori/fn";
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { clamp, mix, modulo } from "../math/scalar.ts";
import type { Stop } from "../values/palette.ts";
import { hexOf, type ImportEntry, readNumber, warnIgnored } from "./common.ts";

const MAX_SEGMENTS = 1500;
/**
 * Stops sampled over the whole gradient, besides the segments' ends. Our palettes interpolate in OKLab, so GIMP's own
 * interpolation must be sampled.
 */
const SAMPLES = 96;

/**
 * GIMP's blending functions by their number in the file: linear, curved, sine, sphere increasing, sphere decreasing and
 * step. `linear` is the piecewise linear progress that reaches ½ at the segment's midpoint.
 */
const BLENDS: readonly ((linear: number, along: number, middle: number) => number)[] = [
  (linear) => linear,
  (_, along, middle) => along ** (Math.log(0.5) / Math.log(middle)),
  (linear) => (1 - Math.cos(Math.PI * linear)) / 2,
  (linear) => Math.sqrt(1 - (1 - linear) ** 2),
  (linear) => 1 - Math.sqrt(1 - linear ** 2),
  (linear) => (linear >= 0.5 ? 1 : 0),
];

/**
 * Interpolates two colours by GIMP's colouring type: 0 in RGB, 1 in HSV with the hue anticlockwise, and 2 clockwise.
 */
function mixColors(from: readonly number[], to: readonly number[], amount: number, coloring: number): number[] {
  if (coloring === 0) return from.map((level, channel) => mix(level, to[channel] ?? 0, amount));
  const hsvOf = ([r = 0, g = 0, b = 0]: readonly number[]) => ({ h: 0, ...convertRgbToHsv({ r, g, b }) });
  const first = hsvOf(from);
  const last = hsvOf(to);
  const sign = coloring === 1 ? 1 : -1;
  const hueChange = sign * (modulo(sign * (last.h - first.h), 360) || 360);
  const { r, g, b } = convertHsvToRgb({
    h: first.h + amount * hueChange,
    s: mix(first.s, last.s, amount),
    v: mix(first.v, last.v, amount),
  });
  return [r, g, b];
}

/**
 * Samples a segment, whose numbers are: left, midpoint, right, two RGBA colours, blending function and colouring type.
 */
function stopsOf(numbers: readonly number[]): Stop[] {
  const [left = 0, midpoint = 0, right = 0] = numbers;
  const [blend = 0, coloring = 0] = numbers.slice(11);
  const middle = clamp((midpoint - left) / (right - left) || 0.5, 1e-6, 1 - 1e-6);
  const count = Math.max(Math.ceil(SAMPLES * (right - left)), 1);
  const positions =
    blend === 5 ? [0, middle - 1e-7, middle, 1] : Array.from({ length: count + 1 }, (_, step) => step / count);
  return positions.map((along) => {
    const linear = along <= middle ? along / middle / 2 : 0.5 + (along - middle) / (1 - middle) / 2;
    const levels = mixColors(
      numbers.slice(3, 6),
      numbers.slice(7, 10),
      BLENDS[blend]?.(linear, along, middle) ?? linear,
      coloring,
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
  const count = readNumber(lines.shift() ?? "", "The number of segments", 1, MAX_SEGMENTS);
  if (lines.length !== count) throw new Failure(`It says that it has ${count} segments, and has ${lines.length}.`);
  let previousRight = 0;
  const segments = lines.map((line, index) => {
    const numbers = line
      .split(/\s+/, 15)
      .map((part) => readNumber(part, `Each value of segment ${index + 1}`, -1e3, 1e3));
    const [left = 0, , right = 0] = numbers;
    const [blend = 0, coloring = 0] = numbers.slice(11);
    const isMalformed = numbers.length < 11 || !BLENDS[blend] || ![0, 1, 2].includes(coloring);
    const isOutOfOrder = left < previousRight - 1e-4 || right < left || right > 1.0001;
    if (isMalformed || isOutOfOrder)
      throw new Failure(
        `Segment ${index + 1} must have three places in order from 0 to 1, two RGBA colours, a blend from 0 to 5 and a way from 0 to 2.`,
      );
    previousRight = right;
    return numbers;
  });
  const read: ImportEntry["read"] = (warn) => {
    const uses = (test: (numbers: number[]) => unknown, what: string): string[] => (segments.some(test) ? [what] : []);
    warnIgnored(
      [
        ...uses((numbers) => numbers[6] !== 1 || numbers[10] !== 1, "transparency"),
        ...uses((numbers) => numbers[13] || numbers[14], "the foreground and background colours"),
      ],
      warn,
    );
    const stops = segments.flatMap(stopsOf);
    const isRepeat = (stop: Stop, previous?: Stop): boolean =>
      stop.at === previous?.at && stop.color === previous.color;
    return { scene: { palette: stops.filter((stop, index) => !isRepeat(stop, stops[index - 1])) } };
  };
  return [{ name, read }];
}
