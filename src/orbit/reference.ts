import { Failure } from "../base/failure.ts";
import type { ExactPoint } from "../math/exact.ts";
import { ExactOrbit, type Seed } from "./exact-orbit.ts";
import { inUnits } from "./family-step.ts";
import type { MarkSettings } from "./marks.ts";
import { type Course, texelsPerSkip, unitsOf, writeSkips } from "./skips.ts";

/** Plain JSON. The same request always gives the same reference. */
export interface ReferenceRequest {
  /** The orbit of the point that pixels are measured from. */
  readonly seed: Seed;
  /** log₂ of a radius that the pixels fill. */
  readonly log2Radius: number;
  readonly limit: number;
  readonly bailout: number;
  readonly marks: MarkSettings | undefined;
  readonly inDoubles: boolean;
}

type Texels = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** The tables of glsl/deep/: first the orbit of 0, and after it the seed's, unless they are one. */
export interface Reference {
  readonly request: ReferenceRequest;
  readonly criticalEnd: number;
  readonly firstIndex: number;
  readonly lastIndex: number;
  /** Each point, with its exponents. */
  readonly points: Texels;
  /** For each point, the next two as plain numbers. */
  readonly pairs: Texels;
  readonly skips: Texels;
}

export const TABLE_WIDTH = 4096;
/** The tables then fill the 8192 rows that a texture may have. */
const MOST_POINTS = 12_000_000;
/** Reads as escaped under any bailout, which stops a pixel at the end of an orbit. */
const BEYOND = [1e19, 1e19];
const ORBITS_KEPT = 3;

const orbits = new Map<string, ExactOrbit>();

function orbitOf(seed: Seed): ExactOrbit {
  const key = JSON.stringify(seed);
  const orbit = orbits.get(key) ?? new ExactOrbit(seed);
  orbits.delete(key);
  orbits.set(key, orbit);
  for (const old of [...orbits.keys()].slice(0, -ORBITS_KEPT)) orbits.delete(old);
  return orbit;
}

export function referencePoint({ variesC, c, z }: Seed): ExactPoint {
  return variesC ? c : z;
}

/** May take seconds, so a page calls it in a worker. */
export function computeReference(request: ReferenceRequest): Reference {
  const { seed, log2Radius, limit, bailout, marks } = request;
  const own = orbitOf(seed);
  const critical = orbitOf({ ...seed, z: [0, 0] });
  // A Julia set's pixels leave 0 with their offsets raised to the power.
  const criticalEnd = critical.lastIndexFor(log2Radius * (seed.variesC ? 1 : seed.family.power), limit);
  const firstIndex = own === critical ? 0 : criticalEnd + 1;
  const lastIndex = own === critical ? criticalEnd : firstIndex + own.lastIndexFor(log2Radius, limit);
  if (lastIndex >= MOST_POINTS)
    throw new Failure(
      `This place needs a reference orbit of over ${MOST_POINTS} steps. Set "iterations" to under half of that.`,
    );
  const course: Course = {
    family: seed.family,
    points: lastIndex + 1,
    bailout,
    marks,
    point: (index) => (index <= criticalEnd ? critical.point(index) : own.point(index - firstIndex)),
    isEnd: (index) => index === criticalEnd || index >= lastIndex,
  };

  // With a row to spare, for the fetches of a block that runs past the end.
  const table = (texels: number): Texels =>
    new (request.inDoubles ? Float64Array : Float32Array)(
      4 * TABLE_WIDTH * (Math.floor((texels + 64) / TABLE_WIDTH) + 1),
    );
  const points = table(course.points);
  const pairs = table(course.points);
  for (let index = 0; index <= lastIndex; index++) {
    points.set(course.point(index), 4 * index);
    const next = course.isEnd(index) ? BEYOND : inUnits(course.point(index + 1), 0);
    pairs.set(next, 4 * index);
    if (index > 0) pairs.set(next, 4 * index - 2);
  }
  const skips = table(2 * unitsOf(course.points) * texelsPerSkip(seed.family, marks !== undefined));
  writeSkips(course, skips);
  return { request, criticalEnd, firstIndex, lastIndex, points, pairs, skips };
}
