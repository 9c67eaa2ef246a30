import { Failure } from "../base/failure.ts";
import { LruCache } from "../base/lru-cache.ts";
import { COLORING_LIST } from "../features/colorings/list.ts";
import type { ExactPoint } from "../math/exact.ts";
import { type BlaInput, texelsPerBlaStep, unitsOf, writeBlaTable } from "./bla.ts";
import { ExactOrbit, type OrbitSpec } from "./exact-orbit.ts";
import { inUnits } from "./family-step.ts";

/** All that decides a `Reference`, as plain JSON. The same request always gives the same reference. */
export interface ReferenceRequest {
  /** The primary orbit: that of the point from which pixels' offsets are measured. */
  readonly spec: OrbitSpec;
  /** log₂ of the radius of a disc that the pixels fill. The smaller it is, the longer the orbits must be. */
  readonly log2Radius: number;
  /** The iteration limit. */
  readonly limit: number;
  readonly bailout: number;
  /** The orbit statistics that the BLA table must summarise, each by the name of its colouring. */
  readonly statistics: readonly { readonly name: string; readonly settings: unknown }[];
  /** Whether the tables hold doubles, for the CPU engine, or floats. */
  readonly inDoubles: boolean;
}

type Texels = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/**
 * The tables that glsl/deep/reference.glsl reads. They hold the critical orbit (that of z = 0), onto which pixels
 * rebase, and then the primary orbit, on which pixels begin. Where those are the same orbit, it is stored once.
 */
export interface Reference {
  readonly request: ReferenceRequest;
  /** The index of the critical orbit's last point. Its first is 0. */
  readonly criticalEnd: number;
  /** The indices of the primary orbit's first and last points. */
  readonly firstIndex: number;
  readonly lastIndex: number;
  /** A texel for each point, as a `FloatExpPoint`. */
  readonly points: Texels;
  /** A texel for each point, which holds the next two points as plain floats. */
  readonly pairs: Texels;
  readonly blaTable: Texels;
}

/** The texels in a row of each table. */
export const TABLE_WIDTH = 4096;
/** A table must fit in 8192 rows, with one to spare. */
const MAX_TEXELS = 8190 * TABLE_WIDTH;
/** The tables of a longer reference orbit would take about a gigabyte. */
const MAX_POINTS = 12_000_000;
/**
 * The point that follows an orbit's last in `pairs`. It is past any bailout, which stops the shader's float loop there.
 */
const PAST_THE_END = [1e19, 1e19];

const orbits = new LruCache<string, ExactOrbit>(3);

function orbitOf(spec: OrbitSpec): ExactOrbit {
  return orbits.getOrCreate(JSON.stringify(spec), () => new ExactOrbit(spec));
}

/** The point of the picture's plane that an orbit belongs to. */
export function referencePoint({ variesC, c, z }: OrbitSpec): ExactPoint {
  return variesC ? c : z;
}

/** Computes the reference orbits and their BLA table. This may take seconds, so a page runs it in a worker. */
export function computeReference(request: ReferenceRequest): Reference {
  const { spec, log2Radius, limit, bailout } = request;
  const statistics = request.statistics.flatMap(({ name, settings }) => {
    const bla = COLORING_LIST.find((coloring) => coloring.name === name)?.statistic?.optimisations?.bla;
    return bla ? [{ bla, settings }] : [];
  });
  const texelsPerStep = texelsPerBlaStep(spec.family, statistics.length);
  // The BLA table has an entry for every two points.
  const maxPoints = Math.min(MAX_POINTS, Math.floor((2 * MAX_TEXELS) / texelsPerStep));
  const primary = orbitOf(spec);
  const critical = orbitOf({ ...spec, z: [0, 0] });
  // In a Julia set, the first iteration from 0 raises each pixel's offset to the formula's power.
  const criticalEnd = critical.lastIndexFor(log2Radius * (spec.variesC ? 1 : spec.family.power), limit);
  const firstIndex = primary === critical ? 0 : criticalEnd + 1;
  const lastIndex = primary === critical ? criticalEnd : firstIndex + primary.lastIndexFor(log2Radius, limit);
  if (lastIndex >= maxPoints)
    throw new Failure(
      `This place needs a reference orbit of over ${maxPoints} steps. Set "iterations" to under half of that.`,
    );
  const input: BlaInput = {
    family: spec.family,
    points: lastIndex + 1,
    bailout,
    statistics,
    point: (index) => (index <= criticalEnd ? critical.point(index) : primary.point(index - firstIndex)),
    isEnd: (index) => index === criticalEnd || index >= lastIndex,
  };

  // Each table has spare texels, since the shader fetches a batch of points that may run past the orbit's end.
  const allocateTable = (texels: number): Texels => {
    const rows = Math.floor((texels + 64) / TABLE_WIDTH) + 1;
    return new (request.inDoubles ? Float64Array : Float32Array)(4 * TABLE_WIDTH * rows);
  };
  const points = allocateTable(input.points);
  const pairs = allocateTable(input.points);
  for (let index = 0; index <= lastIndex; index++) {
    points.set(input.point(index), 4 * index);
    const next = input.isEnd(index) ? PAST_THE_END : inUnits(input.point(index + 1), 0);
    pairs.set(next, 4 * index);
    if (index > 0) pairs.set(next, 4 * index - 2);
  }
  const blaTable = allocateTable(2 * unitsOf(input.points) * texelsPerStep);
  writeBlaTable(input, blaTable);
  return { request, criticalEnd, firstIndex, lastIndex, points, pairs, blaTable };
}
