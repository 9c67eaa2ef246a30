// Bilinear approximation, or BLA (Zhuoran, 2021): while a pixel's offset δ from the reference orbit is small, a whole run of
// iterations is the linear map δ → A·δ + B·δc. This builds the table of such steps that glsl/deep/bla.glsl reads.
import type { Families, Family } from "../expression/family.ts";
import type { BlaSupport, ReferencePoint } from "../features/colorings/orbit-statistic.ts";
import { argument, type Complex } from "../math/complex.ts";
import { compose, type FloatExpMatrix, IDENTITY, log2Stretch, log2Sum, sum } from "../math/floatexp-matrix.ts";
import { exponentOf, type FloatExpPoint, inUnits, log2Size, stepMatrix } from "./family-step.ts";

/** The iterations in the shortest BLA step. */
export const BLA_UNIT = 4;
/** log₂ of the largest relative error that the shader may allow a BLA step. */
export const LOG2_MAX_BLA_ERROR = -12;
/** The log₂ error of a BLA step that must never be taken. It fits in a float. */
const NEVER = 1e30;
/** Stands for log₂ of the gain of a zero matrix. With −∞, a run that contains a forbidden step would become valid. */
const MIN_LOG2_GAIN = -1e9;

interface BlaStep {
  readonly steps: number;
  readonly a: FloatExpMatrix;
  readonly b: FloatExpMatrix;
  /** log₂ of the relative error for each unit of |δ|. */
  readonly perOffset: number;
  /** log₂ of the relative error for each unit of |δc|. */
  readonly perC: number;
  /** What the run does to the accumulators of each of `BlaInput.statistics`. */
  readonly summaries: readonly (readonly number[])[];
}

/** The reference orbit that a table is built along. */
export interface BlaInput {
  readonly families: Families;
  /** The number of points in the orbit. */
  readonly points: number;
  readonly bailout: number;
  readonly c: Complex;
  readonly statistics: readonly { readonly bla: BlaSupport<unknown>; readonly settings: unknown }[];
  point(index: number): FloatExpPoint;
  /** The family of the step that leaves this point. */
  familyAt(index: number): Family;
  /** Whether the orbit ends at this point, so that no step leaves it. */
  isEnd(index: number): boolean;
}

function referencePointOf(point: FloatExpPoint): ReferencePoint {
  return { z: inUnits(point, 0), angle: argument(inUnits(point, exponentOf(point))), log2Size: log2Size(point) };
}

/** The summaries of the step that leaves a point. No BLA step leaves point 0, so there is always a point before it. */
function summariesOfStepFrom(index: number, { statistics, point, c }: BlaInput): BlaStep["summaries"] {
  if (statistics.length === 0) return [];
  const arrival = referencePointOf(point(index + 1));
  const earlier = (steps: number): ReferencePoint => referencePointOf(point(index + 1 - steps));
  return statistics.map(({ bla, settings }) => bla.ofStep(arrival, settings, { c, earlier }));
}

function singleStep(input: BlaInput, index: number): BlaStep {
  const family = input.familyAt(index);
  const from = input.point(index);
  const to = input.point(index + 1);
  // The term that is left out is δ² against 2·Z·δ. A fold is linear only while δ does not cross an axis.
  const curving = Math.log2((family.power - 1) / 2) - log2Size(from);
  const folding = family.folds ? LOG2_MAX_BLA_ERROR - Math.min(from[2], from[3]) : -Infinity;
  const isInvalid = input.isEnd(index) || log2Size(to) > Math.log2(input.bailout);
  return {
    steps: 1,
    a: stepMatrix(family, from),
    b: IDENTITY,
    perOffset: isInvalid ? NEVER : Math.min(Math.max(curving, folding), NEVER),
    perC: -NEVER,
    summaries: summariesOfStepFrom(index, input),
  };
}

/** The BLA step that takes `first` and then `second`. */
function join(first: BlaStep, second: BlaStep, { statistics }: BlaInput): BlaStep {
  const summaryOf = ({ steps, summaries }: BlaStep, index: number) => ({ steps, values: summaries[index] ?? [] });
  return {
    steps: first.steps + second.steps,
    a: compose(second.a, first.a),
    b: sum(compose(second.a, first.b), second.b),
    perOffset: log2Sum(first.perOffset, second.perOffset + Math.max(log2Stretch(first.a), MIN_LOG2_GAIN)),
    perC: log2Sum(log2Sum(first.perC, second.perC), second.perOffset + Math.max(log2Stretch(first.b), MIN_LOG2_GAIN)),
    summaries: statistics.map(({ bla, settings }, index) =>
      bla.join(summaryOf(first, index), summaryOf(second, index), settings),
    ),
  };
}

/** Whether a formula's A and B are complex numbers. Otherwise they are general 2×2 matrices. */
export const isConformal = (families: Families): boolean =>
  families.every(({ folds, conjugates }) => !folds && !conjugates);

/** A table entry has a header, then A and B in one texel or two, then a texel for each statistic's summary. */
export function texelsPerBlaStep(families: Families, statistics: number): number {
  return (isConformal(families) ? 2 : 3) + statistics;
}

/** The number of shortest BLA steps that fit along an orbit of so many points. */
export const unitsOf = (points: number): number => Math.floor((points - 2) / BLA_UNIT);

/**
 * Writes a BLA step for each aligned run of 1, 2, 4… units, counted from point 1, since no BLA step leaves z = 0. The step of
 * `span` units from `unit` on is entry 2·unit + span − 1.
 */
export function writeBlaTable(input: BlaInput, texels: Float32Array | Float64Array): void {
  const stride = 4 * texelsPerBlaStep(input.families, input.statistics.length);
  const firstSummary = 4 * texelsPerBlaStep(input.families, 0);
  const hasComplexMaps = isConformal(input.families);
  const run = (first: number, count: number): BlaStep =>
    count === 1 ? singleStep(input, first) : join(run(first, count / 2), run(first + count / 2, count / 2), input);

  const write = (unit: number, span: number): BlaStep => {
    const half = span / 2;
    const step =
      span === 1 ? run(1 + unit * BLA_UNIT, BLA_UNIT) : join(write(unit, half), write(unit + half, half), input);
    const { a, b } = step;
    const maps = hasComplexMaps ? [a.a, a.c, b.a, b.c] : [a.a, a.b, a.c, a.d, b.a, b.b, b.c, b.d];
    const start = (2 * unit + span - 1) * stride;
    texels.set([step.perOffset, step.perC, a.exponent, b.exponent, ...maps], start);
    for (const [index, summary] of step.summaries.entries()) texels.set(summary, start + firstSummary + 4 * index);
    return step;
  };

  const units = unitsOf(input.points);
  for (let unit = 0; unit < units; ) {
    const span = 2 ** (31 - Math.clz32(units - unit));
    write(unit, span);
    unit += span;
  }
}
