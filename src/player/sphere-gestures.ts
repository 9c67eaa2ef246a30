// What a drag and the wheel do to a picture that may be wrapped on a sphere, or seen in perspective. Offsets are in pixels from the middle.
import { divide, isFinitePoint, modulus, subtract } from "../math/complex.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { type Camera, pointAt } from "../values/camera.ts";
import { farthestGrabbedRow, isLandscape } from "../values/landscape.ts";
import { flatOffsetAt, isProjected, type Projection, radiansPerPixel, wrapsAround } from "../values/projection.ts";

export type View = Camera & Projection;

const DEGREES_PER_RADIAN = 180 / Math.PI;
/** Near the pole at infinity a pixel is very long in the plane. Past this many shorter sides, it is not followed. */
const MAX_FLAT_SIDES = 2;

/** The pixel of the flat picture that is under the pointer, unless that is the background or is near infinity. */
export function grabbedOffset(view: View, size: Size, offset: Vector): Vector | undefined {
  // Toward the horizon a pixel is ever longer on the ground, so the pointer is held back from it.
  if (isLandscape(view))
    return flatOffsetAt(view, size, [offset[0], Math.max(offset[1], farthestGrabbedRow(view, size))]);
  if (!isProjected(view)) return offset;
  const flat = flatOffsetAt(view, size, offset);
  return flat && modulus(flat) <= MAX_FLAT_SIDES * Math.min(size.width, size.height) ? flat : undefined;
}

/** Moves the centre, so that the point which was under the pointer stays under it. */
export function slid(view: View, size: Size, from: Vector, to: Vector): Pick<View, "center"> {
  const before = grabbedOffset(view, size, from);
  const after = grabbedOffset(view, size, to);
  return { center: before && after ? pointAt(view, size, subtract(before, after)) : view.center };
}

/** 1 if a move to the right at this pixel goes clockwise round the centre of the flat picture, and otherwise −1. */
function spinDirection(view: View, size: Size, [x, y]: Vector): number {
  const here = flatOffsetAt(view, size, [x, y]);
  const right = flatOffsetAt(view, size, [x + 1, y]);
  const ratio = here && right && divide(right, here);
  if (ratio && isFinitePoint(ratio)) return ratio[1] < 0 ? -1 : 1;
  // On the background, the sphere turns as it would if it were held just below its middle.
  return x === 0 && y === 1 ? 1 : spinDirection(view, size, [0, 1]);
}

/** Turns a sphere as a desk globe turns: a move across spins it about its poles, and a move up or down tips it. */
export function turned(view: View, size: Size, from: Vector, to: Vector): Pick<View, "rotation" | "tilt"> {
  const [right, down] = subtract(to, from);
  const perRow = radiansPerPixel(view, size) * DEGREES_PER_RADIAN;
  const perColumn = wrapsAround(view) ? 360 / size.width : perRow;
  // A tilt lowers the picture in a dome master, and raises it in a globe and in the middle half of a panorama.
  const isAtBack = wrapsAround(view) && Math.abs(from[0]) > size.width / 4;
  const tiltDirection = view.projection === "dome" || isAtBack ? 1 : -1;
  return {
    rotation: view.rotation + right * perColumn * spinDirection(view, size, from) * (view.flip ? -1 : 1),
    tilt: view.tilt + down * perRow * tiltDirection,
  };
}

/** Circles the camera round the centre of a flat picture or a landscape: a move across turns it, and a move up tilts it. */
export function orbited(view: View, { height }: Size, from: Vector, to: Vector): Pick<View, "rotation" | "tilt"> {
  const [right, down] = subtract(to, from);
  const degreesPerPixel = 120 / height;
  return {
    rotation: view.rotation - right * degreesPerPixel * (view.flip ? -1 : 1),
    tilt: clamp(clamp(view.tilt, 0, 90) - down * degreesPerPixel, 0, 90),
  };
}
