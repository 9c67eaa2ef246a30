import { modulo } from "../math/scalar.ts";
import type { RepellingPoint } from "./repelling-point.ts";

/** What changes from a loop's first picture to its last. */
export interface Stride {
  readonly log2Zoom: number;
  /** The change of `rotation`. */
  readonly degrees: number;
  /** The rise of the counts. */
  readonly steps: number;
}

/** A loop of several repeats is taken if that brings the turn down to this many degrees for each doubling of the zoom. */
const CALM_TURN = 25;

/** The fewest repeats that double the zoom and turn calmly, or else the number that turns least. */
export function strideOf(
  { repeat, symmetry }: Pick<RepellingPoint, "repeat" | "symmetry">,
  maxDoublings: number,
): Stride {
  const sector = 360 / symmetry;
  const fewest = Math.ceil(1 / repeat.log2Zoom - 1e-9);
  const most = Math.max(Math.floor(maxDoublings / repeat.log2Zoom), fewest);
  const strides = Array.from({ length: most - fewest + 1 }, (_, index): Stride => {
    const repeats = fewest + index;
    const degrees = modulo((-repeats * repeat.radians * 180) / Math.PI + sector / 2, sector) - sector / 2;
    return { log2Zoom: repeats * repeat.log2Zoom, degrees, steps: repeats * repeat.steps };
  });
  const turnRate = ({ degrees, log2Zoom }: Stride): number => Math.abs(degrees) / log2Zoom;
  return (
    strides.find((each) => turnRate(each) <= CALM_TURN) ?? strides.reduce((a, b) => (turnRate(b) < turnRate(a) ? b : a))
  );
}
