// The sphere that a projection shows is the Riemann sphere of w: `center` is one pole, the circle of radius 2/zoom round it
// is the equator, and infinity is the other pole. glsl/iterate/projection.glsl does the same sums for each pixel.
import { add, type Complex, divide, multiply, polar, subtract } from "../math/complex.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { choice } from "./kinds.ts";
import { groundOffsetAt, isLandscape } from "./landscape.ts";
import { DEGREES, parameter, type ValuesOf } from "./parameter.ts";

export const PROJECTION_PARAMETERS = {
  projection: parameter(
    "Projection",
    choice("flat", "sphere", "dome", "equirectangular"),
    "flat",
    "Shows the plane flat, or wrapped on a sphere: as a globe, a 180° fisheye for a dome, or a 360° panorama.",
  ),
  tilt: parameter(
    "Projection",
    DEGREES,
    0,
    "Degrees from looking straight down at the centre (0), up to the horizon (90). It flies over a landscape, or tips a sphere.",
  ),
} as const;

export type Projection = ValuesOf<typeof PROJECTION_PARAMETERS>;

export const isProjected = ({ projection }: Pick<Projection, "projection">): boolean => projection !== "flat";

/** Whether the picture is a disc, with a background round it. */
export const isRound = ({ projection }: Pick<Projection, "projection">): boolean =>
  projection === "sphere" || projection === "dome";

/** Whether the picture's left edge joins its right edge. */
export const wrapsAround = ({ projection }: Pick<Projection, "projection">): boolean =>
  projection === "equirectangular";

/**
 * 1 for each axis along which a lens effect grows toward the edges. A panorama has no left or right edge, and an effect that
 * grew toward them would show where they join.
 */
export const lensAxes = (values: Pick<Projection, "projection">): Vector => [wrapsAround(values) ? 0 : 1, 1];

/** The share of the picture's shorter side that a globe spans. A dome master must span all of it. */
const GLOBE_SHARE = 0.92;

/** The radius in pixels of a globe or a dome master. */
export function discRadius({ projection }: Projection, { width, height }: Size): number {
  return ((projection === "sphere" ? GLOBE_SHARE : 1) * Math.min(width, height)) / 2;
}

/** The angle on the sphere that a pixel spans in the middle of the picture. */
export function radiansPerPixel(values: Projection, size: Size): number {
  if (wrapsAround(values)) return Math.PI / size.height;
  return (values.projection === "dome" ? Math.PI / 2 : 1) / discRadius(values, size);
}

/**
 * The tilt as the Möbius map (αζ + β)/(α − β̄ζ), in which α is real. It takes `center` toward the top of a globe, toward the
 * bottom of a dome master, which is its front, and from a panorama's nadir toward its middle.
 */
export function tiltMap({ projection, tilt }: Projection): { alpha: number; beta: Complex } {
  const [alpha, sine] = polar(1, ((tilt % 360) * Math.PI) / 360);
  if (projection === "equirectangular") return { alpha, beta: [-sine, 0] };
  return { alpha, beta: [0, projection === "sphere" ? sine : -sine] };
}

/** The stereographic coordinate of the point that a pixel shows on a sphere that is not tilted. */
function untiltedAt(values: Projection, size: Size, [x, y]: Vector): Complex | undefined {
  if (wrapsAround(values))
    return polar(Math.tan((Math.PI / 2) * (0.5 - y / size.height)), (2 * Math.PI * x) / size.width);
  const radius = Math.hypot(x, y) / discRadius(values, size);
  if (radius > 1) return undefined;
  const angle = values.projection === "sphere" ? Math.asin(radius) : (radius * Math.PI) / 2;
  return polar(Math.tan(angle / 2), Math.atan2(y, x));
}

/**
 * The pixel of the flat picture that a pixel of a projection shows, both as offsets from the middle. Undefined outside a
 * globe or a dome master, and in the sky of a landscape.
 */
export function flatOffsetAt(values: Projection, size: Size, offset: Vector): Vector | undefined {
  if (!isProjected(values)) return isLandscape(values) ? groundOffsetAt(values, size, offset) : offset;
  const seen = untiltedAt(values, size, offset);
  if (!seen) return undefined;
  const { alpha, beta } = tiltMap(values);
  const numerator = add(multiply(seen, [alpha, 0]), beta);
  const denominator = subtract([alpha, 0], multiply(seen, [beta[0], -beta[1]]));
  return multiply(divide(numerator, denominator), [Math.min(size.width, size.height) / 2, 0]);
}
