// The general flash threshold of WCAG 2.3.1, measured on a clip's own frames.

import { decodeSrgb } from "../../math/color.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import {
  AREA_SHARE,
  COLUMNS,
  ROWS,
  SIMULTANEOUS_SECONDS,
  WINDOW_COLUMNS,
  WINDOW_ROWS,
} from "../../passes/flash-rule.ts";
import type { Nv12 } from "../../passes/output.ts";
import { formatTime } from "../../timeline/model/time.ts";

/** A change counts if it is at least this much relative luminance, and its darker end is below `DARKER_END_LIMIT`. */
const MIN_CHANGE = 0.1;
const DARKER_END_LIMIT = 0.8;
/** A flash is a pair of opposite changes, so this many changes in a second are more than three flashes. */
const TOO_MANY_CHANGES = 7;
/** Samples along each side of a cell. This many are enough for shimmering detail to average out. */
const MAX_SAMPLES_PER_SIDE = 10;

/** Whether a clip has enough frames to go over the limit. */
export const canFlash = (frames: number): boolean => frames > TOO_MANY_CHANGES;

const decode = (value: number): number => decodeSrgb(Math.min(value, 1));
const LUMINANCE_OF_LUMA = Float64Array.from({ length: 256 }, (_, luma) => Math.max(decode((luma - 16) / 219), 0));

/** The relative luminance of a limited-range BT.709 colour, less that of the grey with the same luma. */
function chromaCorrection(luma: number, cb: number, cr: number): number {
  const y = (luma - 16) / 219;
  const u = (cb - 128) / 224;
  const v = (cr - 128) / 224;
  return (
    0.2126 * decode(y + 1.5748 * v) +
    0.7152 * decode(y - 0.1873 * u - 0.4681 * v) +
    0.0722 * decode(y + 1.8556 * u) -
    decode(y)
  );
}

/** The columns, or the rows, of a frame that are sampled: `perCell` of them for each cell in turn. */
interface Samples {
  readonly pixels: Int32Array;
  readonly perCell: number;
}

function samplesAlong(length: number, cells: number): Samples {
  const perCell = Math.min(Math.ceil(length / cells), MAX_SAMPLES_PER_SIDE);
  const step = length / cells / perCell;
  const pixels = new Int32Array(cells * perCell);
  for (let cell = 0; cell < cells; cell++)
    for (let sample = 0; sample < perCell; sample++)
      pixels[cell * perCell + sample] = Math.floor((cell * length) / cells + (sample + 0.5) * step);
  return { pixels, perCell };
}

/** A cell's mean relative luminance. Chroma is corrected for once, from the cell's mean colour. */
function cellLuminance({ bytes, layout }: Nv12, across: Samples, down: Samples, cell: number): number {
  const stride = layout[0]?.stride ?? 0;
  const chromaStart = layout[1]?.offset ?? 0;
  const { pixels: columns, perCell } = across;
  const left = (cell % COLUMNS) * perCell;
  const top = Math.floor(cell / COLUMNS) * down.perCell;
  let greyLuminance = 0;
  let luma = 0;
  let cb = 0;
  let cr = 0;
  for (let row = top; row < top + down.perCell; row++) {
    const y = down.pixels[row] ?? 0;
    const lumaRow = y * stride;
    const chromaRow = chromaStart + (y >> 1) * stride;
    for (let column = left; column < left + perCell; column++) {
      const x = columns[column] ?? 0;
      const pixelLuma = bytes[lumaRow + x] ?? 0;
      const chroma = chromaRow + (x & ~1);
      greyLuminance += LUMINANCE_OF_LUMA[pixelLuma] ?? 0;
      luma += pixelLuma;
      cb += bytes[chroma] ?? 0;
      cr += bytes[chroma + 1] ?? 0;
    }
  }
  const count = perCell * down.perCell;
  return greyLuminance / count + chromaCorrection(luma / count, cb / count, cr / count);
}

/** Counts one cell's opposite changes of luminance in the last second. */
class Cell {
  #lowest = Infinity;
  #highest = -Infinity;
  #direction = 0;
  /** The times of the changes, oldest first. */
  readonly #changes: number[] = [];

  /** 1 if the cell has just grown brighter, −1 if darker, and otherwise 0. */
  changeAt(time: number): number {
    return time - (this.#changes.at(-1) ?? -Infinity) < SIMULTANEOUS_SECONDS ? this.#direction : 0;
  }

  /** Adds a frame. If the last second then has too many changes, returns the time of the earliest. */
  add(luminance: number, time: number): number | undefined {
    this.#lowest = Math.min(this.#lowest, luminance);
    this.#highest = Math.max(this.#highest, luminance);
    const rose = this.#direction <= 0 && luminance - this.#lowest >= MIN_CHANGE && this.#lowest < DARKER_END_LIMIT;
    const fell = this.#direction >= 0 && this.#highest - luminance >= MIN_CHANGE && luminance < DARKER_END_LIMIT;
    if (rose || fell) {
      this.#direction = rose ? 1 : -1;
      this.#lowest = this.#highest = luminance;
      this.#changes.push(time);
    }
    while ((this.#changes[0] ?? time) <= time - 1 + 1e-6) this.#changes.shift();
    return this.#changes.length >= TOO_MANY_CHANGES ? this.#changes[0] : undefined;
  }
}

/** Whether the flashing cells cover too much of any 10° visual field. */
function coversVisualField(isFlashing: readonly boolean[]): boolean {
  const needed = AREA_SHARE * WINDOW_COLUMNS * WINDOW_ROWS;
  if (isFlashing.filter(Boolean).length <= needed) return false;
  for (let top = 0; top + WINDOW_ROWS <= ROWS; top++) {
    for (let left = 0; left + WINDOW_COLUMNS <= COLUMNS; left++) {
      let count = 0;
      for (let row = top; row < top + WINDOW_ROWS; row++)
        for (let column = left; column < left + WINDOW_COLUMNS; column++)
          count += Number(isFlashing[row * COLUMNS + column]);
      if (count > needed) return true;
    }
  }
  return false;
}

/** The number of cells in the grid over a frame. */
export const CELLS = COLUMNS * ROWS;

/** The flash meter's input for one frame: each cell's relative luminance, from 0 to 65,535. */
export function luminancesOf(frame: Nv12, size: Size): Uint16Array {
  const across = samplesAlong(size.width, COLUMNS);
  const down = samplesAlong(size.height, ROWS);
  const luminances = new Uint16Array(CELLS);
  for (let cell = 0; cell < CELLS; cell++)
    luminances[cell] = 65_535 * clamp(cellLuminance(frame, across, down, cell), 0, 1);
  return luminances;
}

/** Finds where a clip flashes more than three times a second. Add every frame, in order. */
export class FlashMeter {
  readonly #cells = Array.from({ length: CELLS }, () => new Cell());
  /** The start and the end of each interval that flashes, in seconds. */
  readonly intervals: Vector[] = [];

  add(luminances: Uint16Array, time: number): void {
    const flashingSince = this.#cells.map((cell, index) => cell.add((luminances[index] ?? 0) / 65_535, time));
    const flashesAtOnce = (direction: number): boolean =>
      coversVisualField(
        this.#cells.map((cell, index) => flashingSince[index] !== undefined && cell.changeAt(time) === direction),
      );
    if (flashingSince.every((start) => start === undefined) || ![1, -1].some(flashesAtOnce)) return;
    const from = Math.min(...flashingSince.map((start) => start ?? time));
    const last = this.intervals.at(-1);
    if (last && from <= last[1]) this.intervals.splice(-1, 1, [last[0], time]);
    else this.intervals.push([from, time]);
  }
}

const MAX_LISTED_INTERVALS = 12;

export function flashWarning(intervals: readonly Vector[]): string | undefined {
  if (intervals.length === 0) return undefined;
  const listed = intervals
    .slice(0, MAX_LISTED_INTERVALS)
    .map(([from, to]) => `${formatTime(from, 1)} to ${formatTime(to, 1)}`);
  const more =
    intervals.length > MAX_LISTED_INTERVALS ? `, and in ${intervals.length - MAX_LISTED_INTERVALS} more places` : "";
  return `The picture has more than three flashes a second from ${listed.join(", ")}${more}, which can cause seizures (WCAG 2.3.1). Slow or soften them. This check is an aid, not a certificate.`;
}
