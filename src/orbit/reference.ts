import { Failure } from "../base/failure.ts";
import { LruCache } from "../base/lru-cache.ts";
import type { ExactPoint } from "../math/exact.ts";
import { coloringNamed } from "../scene/features.ts";
import { type BlaInput, texelsPerBlaStep, unitsOf, writeBlaTable } from "./bla.ts";
import { ExactOrbit, type OrbitSpec } from "./exact-orbit.ts";
import { inUnits } from "./family-step.ts";

/** Plain JSON. The same request always gives the same reference. */
export interface ReferenceRequest {
  /** The orbit of the point that pixels are measured from. */
  readonly spec: OrbitSpec;
  /** log₂ of a radius that the pixels fill. */
  readonly log2Radius: number;
  readonly limit: number;
  readonly bailout: number;
  /** The orbit statistics that the BLA table must summarise, each by the name of its colouring. */
  readonly statistics: readonly { readonly name: string; readonly settings: unknown }[];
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
  readonly blaTable: Texels;
}

export const TABLE_WIDTH = 4096;
/** A table must fit in 8192 rows, with one to spare. */
const MOST_TEXELS = 8190 * TABLE_WIDTH;
/** The tables of a longer reference orbit would take about a gigabyte. */
const MOST_POINTS = 12_000_000;
/** Reads as escaped under any bailout, which stops a pixel at the end of an orbit. */
const BEYOND = [1e19, 1e19];

const orbits = new LruCache<string, ExactOrbit>(3);

function orbitOf(spec: OrbitSpec): ExactOrbit {
  return orbits.getOrCreate(JSON.stringify(spec), () => new ExactOrbit(spec));
}

export function referencePoint({ variesC, c, z }: OrbitSpec): ExactPoint {
  return variesC ? c : z;
}

/** May take seconds, so a page calls it in a worker. */
export function computeReference(request: ReferenceRequest): Reference {
  const { spec, log2Radius, limit, bailout } = request;
  const statistics = request.statistics.flatMap(({ name, settings }) => {
    const bla = coloringNamed(name).statistic?.optimisations?.bla;
    return bla ? [{ bla, settings }] : [];
  });
  const texelsPerStep = texelsPerBlaStep(spec.family, statistics.length);
  // The BLA table has an entry for every two points.
  const mostPoints = Math.min(MOST_POINTS, Math.floor((2 * MOST_TEXELS) / texelsPerStep));
  const own = orbitOf(spec);
  const critical = orbitOf({ ...spec, z: [0, 0] });
  // A Julia set's pixels leave 0 with their offsets raised to the power.
  const criticalEnd = critical.lastIndexFor(log2Radius * (spec.variesC ? 1 : spec.family.power), limit);
  const firstIndex = own === critical ? 0 : criticalEnd + 1;
  const lastIndex = own === critical ? criticalEnd : firstIndex + own.lastIndexFor(log2Radius, limit);
  if (lastIndex >= mostPoints)
    throw new Failure(
      `This place needs a reference spec of over ${mostPoints} steps. Set "iterations" to under half of that.`,
    );
  const input: BlaInput = {
    family: spec.family,
    points: lastIndex + 1,
    bailout,
    statistics,
    point: (index) => (index <= criticalEnd ? critical.point(index) : own.point(index - firstIndex)),
    isEnd: (index) => index === criticalEnd || index >= lastIndex,
  };

  // With a row to spare, for the fetches of a block that runs past the end.
  const table = (texels: number): Texels =>
    new (request.inDoubles ? Float64Array : Float32Array)(
      4 * TABLE_WIDTH * (Math.floor((texels + 64) / TABLE_WIDTH) + 1),
    );
  const points = table(input.points);
  const pairs = table(input.points);
  for (let index = 0; index <= lastIndex; index++) {
    points.set(input.point(index), 4 * index);
    const next = input.isEnd(index) ? BEYOND : inUnits(input.point(index + 1), 0);
    pairs.set(next, 4 * index);
    if (index > 0) pairs.set(next, 4 * index - 2);
  }
  const blaTable = table(2 * unitsOf(input.points) * texelsPerStep);
  writeBlaTable(input, blaTable);
  return { request, criticalEnd, firstIndex, lastIndex, points, pairs, blaTable };
}
