// The general flash threshold of WCAG 2.3.1, measured on a clip's own frames.

import type { Nv12 } from "../../gpu/read-back/nv12-reader.ts";
import { decodeSrgb } from "../../math/color.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { AREA_SHARE, AT_ONCE, COLUMNS, FIELD_COLUMNS, FIELD_ROWS, ROWS } from "../../passes/flash-rule.ts";
import { formatTime } from "../../timeline/model/time.ts";

const LEAST_CHANGE = 0.1;
const BRIGHTEST_DARKER = 0.8;
/** More than three pairs of changes. */
export const TOO_MANY_CHANGES = 7;
/** Along each side of a cell: enough that shimmering detail averages out. */
const MOST_SAMPLES = 10;

const decode = (value: number): number => decodeSrgb(Math.min(value, 1));
const LIGHT_OF_LUMA = Float64Array.from({ length: 256 }, (_, luma) => Math.max(decode((luma - 16) / 219), 0));

/** What a colour's relative luminance has over that of the grey with its luma. */
function colorBonus(luma: number, cb: number, cr: number): number {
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

/** Along one side of a frame: the pixels that are sampled, `perCell` for each cell in turn. */
interface Samples {
  readonly pixels: Int32Array;
  readonly perCell: number;
}

function samplesAlong(length: number, cells: number): Samples {
  const perCell = Math.min(Math.ceil(length / cells), MOST_SAMPLES);
  const step = length / cells / perCell;
  const pixels = new Int32Array(cells * perCell);
  for (let cell = 0; cell < cells; cell++)
    for (let sample = 0; sample < perCell; sample++)
      pixels[cell * perCell + sample] = Math.floor((cell * length) / cells + (sample + 0.5) * step);
  return { pixels, perCell };
}

function cellLuminance({ bytes, layout }: Nv12, across: Samples, down: Samples, cell: number): number {
  const stride = layout[0]?.stride ?? 0;
  const chromaStart = layout[1]?.offset ?? 0;
  const { pixels: columns, perCell } = across;
  const left = (cell % COLUMNS) * perCell;
  const top = Math.floor(cell / COLUMNS) * down.perCell;
  let light = 0;
  let luma = 0;
  let cb = 0;
  let cr = 0;
  for (let row = top; row < top + down.perCell; row++) {
    const y = down.pixels[row] ?? 0;
    const lumaRow = y * stride;
    const chromaRow = chromaStart + (y >> 1) * stride;
    for (let column = left; column < left + perCell; column++) {
      const x = columns[column] ?? 0;
      const own = bytes[lumaRow + x] ?? 0;
      const chroma = chromaRow + (x & ~1);
      light += LIGHT_OF_LUMA[own] ?? 0;
      luma += own;
      cb += bytes[chroma] ?? 0;
      cr += bytes[chroma + 1] ?? 0;
    }
  }
  const count = perCell * down.perCell;
  return light / count + colorBonus(luma / count, cb / count, cr / count);
}

/** Counts one cell's opposite changes of luminance in the last second. */
class Cell {
  #lowest = Infinity;
  #highest = -Infinity;
  #direction = 0;
  readonly #changes: number[] = [];

  /** 1 if it has just grown brighter, −1 if darker, and otherwise 0. */
  changeAt(time: number): number {
    return time - (this.#changes.at(-1) ?? -Infinity) < AT_ONCE ? this.#direction : 0;
  }

  /** The time of the first of too many changes, if this frame ends a second that has them. */
  add(luminance: number, time: number): number | undefined {
    this.#lowest = Math.min(this.#lowest, luminance);
    this.#highest = Math.max(this.#highest, luminance);
    const rose = this.#direction <= 0 && luminance - this.#lowest >= LEAST_CHANGE && this.#lowest < BRIGHTEST_DARKER;
    const fell = this.#direction >= 0 && this.#highest - luminance >= LEAST_CHANGE && luminance < BRIGHTEST_DARKER;
    if (rose || fell) {
      this.#direction = rose ? 1 : -1;
      this.#lowest = this.#highest = luminance;
      this.#changes.push(time);
    }
    while ((this.#changes[0] ?? time) <= time - 1 + 1e-6) this.#changes.shift();
    return this.#changes.length >= TOO_MANY_CHANGES ? this.#changes[0] : undefined;
  }
}

function fillsAField(isFlashing: readonly boolean[]): boolean {
  const needed = AREA_SHARE * FIELD_COLUMNS * FIELD_ROWS;
  if (isFlashing.filter(Boolean).length <= needed) return false;
  for (let top = 0; top + FIELD_ROWS <= ROWS; top++) {
    for (let left = 0; left + FIELD_COLUMNS <= COLUMNS; left++) {
      let count = 0;
      for (let row = top; row < top + FIELD_ROWS; row++)
        for (let column = left; column < left + FIELD_COLUMNS; column++)
          count += Number(isFlashing[row * COLUMNS + column]);
      if (count > needed) return true;
    }
  }
  return false;
}

export const CELLS = COLUMNS * ROWS;

/** All that the meter takes from a frame: each cell's relative luminance, in 65,535ths. */
export function luminancesOf(frame: Nv12, size: Size): Uint16Array {
  const across = samplesAlong(size.width, COLUMNS);
  const down = samplesAlong(size.height, ROWS);
  const luminances = new Uint16Array(CELLS);
  for (let cell = 0; cell < CELLS; cell++)
    luminances[cell] = 65_535 * clamp(cellLuminance(frame, across, down, cell), 0, 1);
  return luminances;
}

export class FlashMeter {
  readonly #cells = Array.from({ length: CELLS }, () => new Cell());
  /** From and to, in seconds. */
  readonly stretches: Vector[] = [];

  add(luminances: Uint16Array, time: number): void {
    const since = this.#cells.map((cell, index) => cell.add((luminances[index] ?? 0) / 65_535, time));
    const flashesAtOnce = (direction: number): boolean =>
      fillsAField(this.#cells.map((cell, index) => since[index] !== undefined && cell.changeAt(time) === direction));
    if (since.every((each) => each === undefined) || ![1, -1].some(flashesAtOnce)) return;
    const from = Math.min(...since.map((each) => each ?? time));
    const last = this.stretches.at(-1);
    if (last && from <= last[1]) this.stretches.splice(-1, 1, [last[0], time]);
    else this.stretches.push([from, time]);
  }
}

const MOST_LISTED = 12;

export function flashWarning(stretches: readonly Vector[]): string | undefined {
  if (stretches.length === 0) return undefined;
  const listed = stretches.slice(0, MOST_LISTED).map(([from, to]) => `${formatTime(from, 1)} to ${formatTime(to, 1)}`);
  const more = stretches.length > MOST_LISTED ? `, and in ${stretches.length - MOST_LISTED} more places` : "";
  return `The picture has more than three flashes a second from ${listed.join(", ")}${more}, which can cause seizures (WCAG 2.3.1). Slow or soften them. This check is an aid, not a certificate.`;
}
