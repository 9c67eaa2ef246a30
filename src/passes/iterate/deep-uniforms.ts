import { type Families, highestPower } from "../../expression/family.ts";
import { toVector } from "../../math/exact.ts";
import type { Size } from "../../math/geometry.ts";
import { LOG2_MAX_BLA_ERROR, unitsOf } from "../../orbit/bla.ts";
import { type Reference, type ReferenceRequest, referencePoint, TABLE_WIDTH } from "../../orbit/reference.ts";
import { colorsInteriorByFormula } from "../../scene/fractal.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Numbers } from "../../scene/precision.ts";
import type { Table, Uniforms } from "../../shader/uniforms.ts";
import { logPixelStep, offsetOf, turnToPlane } from "../../values/camera.ts";
import { type ActiveStatistic, summarisedByBla } from "./statistics.ts";

/**
 * The bits that a reference orbit has beyond those that resolve a pixel, for the rounding error that builds up along
 * it.
 */
const SPARE_BITS = 64;
/** A reference serves this many doublings of the zoom. */
const OCTAVES_PER_REFERENCE = 4;
/** The most by which BLA steps may move a sample, in pixels. */
const BLA_ERROR = { floats: 1 / 64, doubles: 1 / 4096 };
/** A pixel's orbit counts as periodic if it rebases at two points that are within this relative distance. */
const REPEAT_TOLERANCE = { floats: 2 ** -18, doubles: 2 ** -30 };
/** A shift in pixels that keeps every pixel's offset from being exactly 0, which has no exponent. */
const NUDGE = 2 ** -12;

const radiusInPixels = ({ width, height }: Size): number => Math.hypot(width, height) / 2;

/**
 * Rounds up by at most an eighth, or to a multiple of `minGrain`, so that neighbouring frames share a reference orbit.
 */
function roundUp(value: number, minGrain: number): number {
  const grain = Math.max(2 ** Math.floor(Math.log2(value) - 3), minGrain);
  return Math.ceil(value / grain) * grain;
}

/** The request for the reference orbit of a picture, through the picture's centre. */
export function referenceRequest(
  scene: Scene,
  size: Size,
  families: Families,
  statistics: readonly ActiveStatistic[],
  numbers: Numbers,
): ReferenceRequest {
  const log2Step = logPixelStep(scene, size) * Math.log2(10);
  const log2Radius = log2Step + Math.log2(radiusInPixels(size));
  const variesC = scene.mode === "mandelbrot";
  // A Julia set needs more bits: an iteration near 0 raises its offsets to the power, and no δc is added to them.
  const bits = roundUp(SPARE_BITS - log2Step * (variesC ? 1 : highestPower(families)), 64);
  return {
    spec: { families, variesC, bits, z: variesC ? scene.start : scene.center, c: variesC ? scene.center : scene.c },
    log2Radius: Math.floor(log2Radius / OCTAVES_PER_REFERENCE) * OCTAVES_PER_REFERENCE,
    limit: roundUp(iterationLimit(scene), 64),
    bailout: scene.bailout,
    statistics: summarisedByBla(statistics).map(({ coloring, settings }) => ({ name: coloring.name, settings })),
    inDoubles: numbers === "doubles",
  };
}

/** A reference keeps the same `Table` objects, since a new object would be uploaded again. */
const tables = new WeakMap<Reference, Record<string, Table>>();

function tablesOf(reference: Reference): Record<string, Table> {
  const table = (texels: Table["texels"]): Table => ({ width: TABLE_WIDTH, texels, isTable: true });
  const known = tables.get(reference) ?? {
    criticalOrbits: table(reference.criticalOrbits),
    points: table(reference.points),
    pairs: table(reference.pairs),
    blaTable: table(reference.blaTable),
  };
  tables.set(reference, known);
  return known;
}

/** The uniforms that the perturbation kernel, glsl/deep/main.glsl, needs in place of the plain kernel's. */
export function deepUniforms(scene: Scene, size: Size, reference: Reference): Uniforms {
  const { request, criticalEnd, firstIndex, lastIndex } = reference;
  const numbers = request.inDoubles ? "doubles" : "floats";
  const log2Step = logPixelStep(scene, size) * Math.log2(10);
  const pixelExponent = Math.floor(log2Step);
  const pixelMantissa = 2 ** (log2Step - pixelExponent);
  const [x, y] = offsetOf(scene, size, referencePoint(request.spec));
  const blaUnits = unitsOf(reference.pointCount);
  return {
    ...tablesOf(reference),
    criticalEnd,
    firstIndex,
    lastIndex,
    pixelExponent,
    pixelMantissa,
    blaUnits,
    center: toVector(scene.center),
    constant: toVector(request.spec.c),
    originPixel: [x + NUDGE, y],
    perColumn: turnToPlane(scene, [pixelMantissa, 0]),
    perRow: turnToPlane(scene, [0, pixelMantissa]),
    maxSpan: 2 ** Math.floor(Math.log2(Math.max(blaUnits, 1))),
    log2Tolerance: Math.min(Math.log2(BLA_ERROR[numbers] / radiusInPixels(size)), LOG2_MAX_BLA_ERROR),
    repeatNorm: colorsInteriorByFormula(scene) ? 0 : REPEAT_TOLERANCE[numbers] ** 2,
  };
}
