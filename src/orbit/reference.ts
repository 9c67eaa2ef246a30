import { Failure } from "../base/failure.ts";
import { itemAt, lastAtOrBefore } from "../base/lists.ts";
import { LruCache } from "../base/lru-cache.ts";
import { COLORING_LIST } from "../features/colorings/list.ts";
import { type ExactPoint, toVector } from "../math/exact.ts";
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
 * rebase, and then the primary orbit, on which pixels begin. Where those are the same orbit, it is stored once. A hybrid
 * has a critical orbit for each of its turns, since a pixel must go on with the formula whose turn it is.
 */
export interface Reference {
  readonly request: ReferenceRequest;
  readonly pointCount: number;
  /** The index of the first critical orbit's last point. Its first is 0. */
  readonly criticalEnd: number;
  /** The indices of the primary orbit's first and last points. */
  readonly firstIndex: number;
  readonly lastIndex: number;
  /** A texel for each turn, which holds the indices of its critical orbit's first and last points. */
  readonly criticalOrbits: Texels;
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

const orbits = new LruCache<string, readonly ExactOrbit[]>(3);

/** The orbit that begins with each of a hybrid's turns. An orbit costs nothing until its points are asked for. */
function orbitsOf(spec: OrbitSpec): readonly ExactOrbit[] {
  return orbits.getOrCreate(JSON.stringify(spec), () => spec.families.map((_, turn) => new ExactOrbit(spec, turn)));
}

/** An orbit, with the indices that its first and last points have in the tables. */
interface StoredOrbit {
  readonly orbit: ExactOrbit;
  readonly first: number;
  readonly last: number;
}

/** Computes the orbits and lays them end to end: the critical orbits by turn, and then the primary orbit if it is another. */
function layOutOrbits({ spec, log2Radius, limit }: ReferenceRequest, maxPoints: number) {
  const stored: StoredOrbit[] = [];
  const store = (orbit: ExactOrbit, log2Reach: number): StoredOrbit => {
    const first = (stored.at(-1)?.last ?? -1) + 1;
    const last = first + orbit.lastIndexFor(log2Reach, limit);
    if (last >= maxPoints) {
      const safeLimit = Math.floor(maxPoints / (spec.families.length + 1));
      throw new Failure(
        `This place needs a reference orbit of over ${maxPoints} steps. Set "iterations" to under ${safeLimit}.`,
      );
    }
    stored.push({ orbit, first, last });
    return { orbit, first, last };
  };
  const primaryOrbit = itemAt(orbitsOf(spec), 0);
  // In a Julia set, the first iteration from 0 raises each pixel's offset to the formula's power.
  const critical = orbitsOf({ ...spec, z: [0, 0] }).map((orbit) =>
    store(orbit, log2Radius * (spec.variesC ? 1 : orbit.familyAt(0).power)),
  );
  const primary = critical.find(({ orbit }) => orbit === primaryOrbit) ?? store(primaryOrbit, log2Radius);
  return { stored, critical, primary };
}

/** The point of the picture's plane that an orbit belongs to. */
export function referencePoint({ variesC, c, z }: OrbitSpec): ExactPoint {
  return variesC ? c : z;
}

/** Computes the reference orbits and their BLA table. This may take seconds, so a page runs it in a worker. */
export function computeReference(request: ReferenceRequest): Reference {
  const { spec, bailout } = request;
  const statistics = request.statistics.flatMap(({ name, settings }) => {
    const bla = COLORING_LIST.find((coloring) => coloring.name === name)?.statistic?.optimisations?.bla;
    return bla ? [{ bla, settings }] : [];
  });
  const texelsPerStep = texelsPerBlaStep(spec.families, statistics.length);
  // The BLA table has an entry for every two points.
  const maxPoints = Math.min(MAX_POINTS, Math.floor((2 * MAX_TEXELS) / texelsPerStep));
  const { stored, critical, primary } = layOutOrbits(request, maxPoints);
  const pointCount = itemAt(stored, stored.length - 1).last + 1;
  const firstOf = ({ first }: StoredOrbit): number => first;
  const storedAt = (index: number): StoredOrbit => itemAt(stored, lastAtOrBefore(stored, index, firstOf));
  const input: BlaInput = {
    families: spec.families,
    points: pointCount,
    bailout,
    c: toVector(spec.c),
    statistics,
    point(index) {
      const { orbit, first } = storedAt(index);
      return orbit.point(index - first);
    },
    familyAt(index) {
      const { orbit, first } = storedAt(index);
      return orbit.familyAt(index - first);
    },
    isEnd: (index) => index >= storedAt(index).last,
  };

  // Each table has spare texels, since the shader fetches a batch of points that may run past the orbit's end.
  const allocateTable = (texels: number): Texels => {
    const rows = Math.floor((texels + 64) / TABLE_WIDTH) + 1;
    return new (request.inDoubles ? Float64Array : Float32Array)(4 * TABLE_WIDTH * rows);
  };
  const points = allocateTable(input.points);
  const pairs = allocateTable(input.points);
  for (let index = 0; index < pointCount; index++) {
    points.set(input.point(index), 4 * index);
    const next = input.isEnd(index) ? PAST_THE_END : inUnits(input.point(index + 1), 0);
    pairs.set(next, 4 * index);
    if (index > 0) pairs.set(next, 4 * index - 2);
  }
  const blaTable = allocateTable(2 * unitsOf(input.points) * texelsPerStep);
  writeBlaTable(input, blaTable);
  const criticalOrbits = allocateTable(critical.length);
  for (const [turn, { first, last }] of critical.entries()) criticalOrbits.set([first, last], 4 * turn);
  const indices = { criticalEnd: itemAt(critical, 0).last, firstIndex: primary.first, lastIndex: primary.last };
  return { request, pointCount, ...indices, criticalOrbits, points, pairs, blaTable };
}
