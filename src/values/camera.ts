import { add, type Exact, type ExactPoint, log10, roundedTo, subtract, timesPowerOfTen } from "../math/exact.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { LOG_ZOOM_RANGE } from "./kinds.ts";

/** The parameters of a scene that place the picture on the complex plane. */
export interface Camera {
  readonly center: ExactPoint;
  readonly zoom: Exact;
  /** Degrees anticlockwise. */
  readonly rotation: number;
  readonly flip: boolean;
}

/** The camera alone, without the rest of a scene. */
export function cameraOf({ center, zoom, rotation, flip }: Camera): Camera {
  return { center, zoom, rotation, flip };
}

/** log₁₀ of the complex units per pixel: a disc of radius 2/zoom fits the shorter side. */
export function logPixelStep({ zoom }: Camera, { width, height }: Size): number {
  return Math.log10(4 / Math.min(width, height)) - log10(zoom);
}

/** A move on the screen (x right, y down) as a move in the plane, still in pixels. */
export function turnToPlane({ rotation, flip }: Camera, [x, y]: Vector): Vector {
  const angle = ((rotation % 360) * Math.PI) / 180;
  const up = flip ? y : -y;
  return [x * Math.cos(angle) - up * Math.sin(angle), x * Math.sin(angle) + up * Math.cos(angle)];
}

/** The reverse of `turnToPlane`. */
export function turnToScreen(camera: Camera, [re, im]: Vector): Vector {
  const right = turnToPlane(camera, [1, 0]);
  const down = turnToPlane(camera, [0, 1]);
  return [re * right[0] + im * right[1], re * down[0] + im * down[1]];
}

/** The point that lies `offset` pixels from the middle of the picture. */
export function pointAt(camera: Camera, size: Size, offset: Vector): ExactPoint {
  const [re, im] = turnToPlane(camera, offset);
  const logStep = logPixelStep(camera, size);
  return [add(camera.center[0], timesPowerOfTen(re, logStep)), add(camera.center[1], timesPowerOfTen(im, logStep))];
}

/** A point without the digits that are finer than a tenth of a pixel. */
export function roundedPoint(camera: Camera, size: Size, [re, im]: ExactPoint): ExactPoint {
  const power = Math.floor(logPixelStep(camera, size)) - 1;
  return [roundedTo(re, power), roundedTo(im, power)];
}

/** The offset in pixels from the middle of the picture to a point. */
export function offsetOf(camera: Camera, size: Size, point: ExactPoint): Vector {
  const logStep = logPixelStep(camera, size);
  const part = (axis: 0 | 1): number => Number(timesPowerOfTen(subtract(point[axis], camera.center[axis]), -logStep));
  return turnToScreen(camera, [part(0), part(1)]);
}

/** Magnifies by `factor`, keeping the point at `offset` pixels from the middle where it is. */
export function zoomAbout(camera: Camera, size: Size, offset: Vector, factor: number): Pick<Camera, "center" | "zoom"> {
  const logZoom = log10(camera.zoom);
  const change = clamp(logZoom + Math.log10(factor), ...LOG_ZOOM_RANGE) - logZoom;
  const share = 1 - 10 ** -change;
  return {
    center: pointAt(camera, size, [offset[0] * share, offset[1] * share]),
    zoom: timesPowerOfTen(camera.zoom, change),
  };
}
