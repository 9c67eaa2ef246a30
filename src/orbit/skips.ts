// Bilinear approximation (Zhuoran, 2021): while a pixel's offset δ is small, a run of steps is δ → A·δ + B·δc.
import type { Family } from "../expression/family.ts";
import { compose, IDENTITY, log2Stretch, log2Sum, sum, type WideMatrix } from "../math/wide-matrix.ts";
import { log2Size, stepMatrix, type WidePoint } from "./family-step.ts";
import { joinMarks, type MarkSettings, type Marks, marksOf } from "./marks.ts";

/** The steps of the shortest skip. See glsl/deep/skip.glsl. */
export const SKIP_UNIT = 4;
/** log₂ of the largest relative error that the shader may allow a skip. */
export const LOG2_LOOSEST = -12;
/** For a skip that must never be taken. A float holds it. */
const NEVER = 1e30;

interface Skip {
  readonly a: WideMatrix;
  readonly b: WideMatrix;
  /** log₂ of the relative error for each unit of |δ|, and of |δc|. */
  readonly perOffset: number;
  readonly perC: number;
  readonly marks: Marks | undefined;
}

export interface Course {
  readonly family: Family;
  readonly points: number;
  readonly bailout: number;
  readonly marks: MarkSettings | undefined;
  point(index: number): WidePoint;
  /** Whether no step leaves this point. */
  isEnd(index: number): boolean;
}

function oneStep(course: Course, index: number): Skip {
  const { family, marks } = course;
  const from = course.point(index);
  const to = course.point(index + 1);
  // The term that is left out is δ² against 2·Z·δ. A fold is linear only while δ does not cross an axis.
  const curving = Math.log2((family.power - 1) / 2) - log2Size(from);
  const folding = family.folds ? LOG2_LOOSEST - Math.min(from[2], from[3]) : -Infinity;
  const isBarred = course.isEnd(index) || log2Size(to) > Math.log2(course.bailout);
  return {
    a: stepMatrix(family, from),
    b: IDENTITY,
    perOffset: isBarred ? NEVER : Math.min(Math.max(curving, folding), NEVER),
    perC: -NEVER,
    marks: marks && marksOf(to, marks),
  };
}

function join(first: Skip, second: Skip): Skip {
  return {
    a: compose(second.a, first.a),
    b: sum(compose(second.a, first.b), second.b),
    perOffset: log2Sum(first.perOffset, second.perOffset + Math.max(log2Stretch(first.a), -1e9)),
    perC: log2Sum(log2Sum(first.perC, second.perC), second.perOffset + Math.max(log2Stretch(first.b), -1e9)),
    marks: first.marks && second.marks && joinMarks(first.marks, second.marks),
  };
}

export const isConformal = ({ folds, conjugates }: Family): boolean => !folds && !conjugates;

/** A header, the coefficients, and perhaps the marks. */
export function texelsPerSkip(family: Family, hasMarks: boolean): number {
  return (isConformal(family) ? 2 : 3) + (hasMarks ? 2 : 0);
}

export const unitsOf = (points: number): number => Math.floor((points - 2) / SKIP_UNIT);

/**
 * Writes a skip for each aligned run of 1, 2, 4… units, counted from point 1, since no skip leaves 0.
 * The one of `span` units from `unit` on is number 2·unit + span − 1.
 */
export function writeSkips(course: Course, texels: Float32Array | Float64Array): void {
  const stride = 4 * texelsPerSkip(course.family, course.marks !== undefined);
  const units = unitsOf(course.points);
  const steps = (first: number, count: number): Skip =>
    count === 1 ? oneStep(course, first) : join(steps(first, count / 2), steps(first + count / 2, count / 2));
  const write = (unit: number, span: number): Skip => {
    const skip =
      span === 1
        ? steps(1 + unit * SKIP_UNIT, SKIP_UNIT)
        : join(write(unit, span / 2), write(unit + span / 2, span / 2));
    const { a, b, marks } = skip;
    const maps = isConformal(course.family) ? [a.a, a.c, b.a, b.c] : [a.a, a.b, a.c, a.d, b.a, b.b, b.c, b.d];
    const noted = marks ? [marks.trap, marks.stripe, 0, 0, ...marks.nearest, marks.log2Nearest, marks.nearestStep] : [];
    texels.set([skip.perOffset, skip.perC, a.exponent, b.exponent, ...maps, ...noted], (2 * unit + span - 1) * stride);
    return skip;
  };
  for (let unit = 0; unit < units; ) {
    const span = 2 ** (31 - Math.clz32(units - unit));
    write(unit, span);
    unit += span;
  }
}
