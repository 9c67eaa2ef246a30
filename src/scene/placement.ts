// Where a scene's pixels lie: the projection and the camera give w, and the plane gives the pixel's point.
import { evaluatePlane, planeOf } from "../expression/plane.ts";
import { add, type Complex, isFinitePoint, modulus, polar } from "../math/complex.ts";
import { type ExactPoint, log10, roundedTo, toVector } from "../math/exact.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { logPixelStep, pointAt, roundedPoint } from "../values/camera.ts";
import { MAX_COORDINATE } from "../values/kinds.ts";
import { flatOffsetAt } from "../values/projection.ts";
import { freeValues } from "./fractal.ts";
import type { Scene } from "./parameters.ts";

/** Whether a pixel's point is other than the camera's w. */
export const hasPlane = (scene: Scene): boolean => !planeOf(scene.plane).isIdentity;

/** A pixel's point, and the factor by which the plane magnifies a move of w there. */
export interface PlaneSample {
  readonly point: Complex;
  readonly stretch: number;
}

function sampleAt(scene: Scene, w: Complex): PlaneSample {
  const { point, perRe, perIm } = evaluatePlane(planeOf(scene.plane), freeValues(scene), w);
  return { point, stretch: Math.hypot(modulus(perRe), modulus(perIm)) / Math.SQRT2 };
}

const SAMPLE_COUNT = 12;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The plane at some points that are spread over the view. Poles, and points where the plane is level, are left out. */
export function planeSamples(scene: Scene): PlaneSample[] {
  const radius = 2 * 10 ** -log10(scene.zoom);
  const spiral = Array.from({ length: SAMPLE_COUNT }, (_, index) =>
    polar(radius * Math.sqrt((index + 0.5) / SAMPLE_COUNT), index * GOLDEN_ANGLE),
  );
  return spiral
    .map((offset) => sampleAt(scene, add(toVector(scene.center), offset)))
    .filter(({ point, stretch }) => isFinitePoint(point) && stretch > 0 && stretch < Infinity);
}

/**
 * The point of the pixel at an offset from the middle of the picture, to a tenth of a pixel. Undefined where the picture
 * shows the background, or a pole.
 */
export function pixelPoint(scene: Scene, size: Size, offset: Vector): ExactPoint | undefined {
  const flatOffset = flatOffsetAt(scene, size, offset);
  if (!flatOffset || !isFinitePoint(flatOffset)) return undefined;
  const w = pointAt(scene, size, flatOffset);
  if (!hasPlane(scene)) return roundedPoint(scene, size, w);
  const { point, stretch } = sampleAt(scene, toVector(w));
  if (!(modulus(point) <= MAX_COORDINATE)) return undefined;
  const power = Math.floor(logPixelStep(scene, size) + Math.log10(stretch)) - 1;
  return Number.isFinite(power) ? [roundedTo(point[0], power), roundedTo(point[1], power)] : point;
}
