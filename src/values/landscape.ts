// The camera of a landscape. Lengths are in halves of the picture's height. The ground has x to the right, y ahead and z up,
// with `center` at its origin and the set at z = 0. Places on the screen are from its middle, with y up.
import type { Size, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { number } from "./kinds.ts";
import { AMOUNT, parameter } from "./parameter.ts";

export const LANDSCAPE_PARAMETERS = {
  terrain: parameter(
    "Landscape",
    number(-4, 4, [-1, 2]),
    0,
    "The height of the landscape; 0 is flat. The set is its ridges, or with a negative height its lakes and rivers.",
  ),
  terrainWidth: parameter(
    "Landscape",
    number(0.02, 10, [0.1, 3]),
    1,
    "The width of the slopes. Narrow slopes are cliffs, and wide ones are hills.",
  ),
  shadows: parameter("Landscape", AMOUNT, 1, "The darkness of the shadows, which fall by lightAngle and lightHeight."),
  fog: parameter("Landscape", AMOUNT, 0.4, "Fades distant land into the sky."),
  mist: parameter("Landscape", AMOUNT, 0.3, "Fills the valleys with cloud."),
  clouds: parameter("Landscape", AMOUNT, 0.5, "The clouds in the sky."),
} as const;

/** The values that place a landscape's camera. */
export interface LandscapeView {
  readonly terrain?: number;
  readonly projection: string;
  readonly tilt: number;
}

export const NO_LANDSCAPE = { tilt: 0, terrain: 0 } as const;

export const isLandscape = ({ projection, tilt, terrain = 0 }: LandscapeView): boolean =>
  projection === "flat" && (tilt > 0 || terrain !== 0);

/** The height between the set and the ground far from it, at a `terrain` of 1. */
export const TERRAIN_HEIGHT = 0.5;
/** The focal length at a tilt of 90°, for a vertical field of view of 58°. */
const SHORTEST_FOCAL_LENGTH = 1.8;
/** The eye stays at least this far above the highest ground. */
const CLEARANCE = 0.35;

/**
 * A pinhole camera that is one focal length from the origin, so that the picture keeps its scale there. The lens grows longer as
 * the tilt falls, until at 0 it looks straight down from infinity and gives the flat picture, whatever the terrain.
 */
export interface LandscapeCamera {
  /** The sine and the cosine of the tilt. */
  readonly sine: number;
  readonly cosine: number;
  /** The reciprocal of the focal length. */
  readonly power: number;
  /** The height by which the eye is raised to keep it clear of the ground. */
  readonly lift: number;
  /** The reciprocal of the eye's distance behind the origin. */
  readonly spread: number;
}

export function landscapeCamera({ tilt, terrain = 0 }: LandscapeView): LandscapeCamera {
  const angle = (clamp(tilt, 0, 90) * Math.PI) / 180;
  const sine = Math.sin(angle);
  const cosine = Math.cos(angle);
  const power = sine ** 2 / SHORTEST_FOCAL_LENGTH;
  const lowestEye = CLEARANCE + Math.max(-terrain * TERRAIN_HEIGHT, 0);
  // From twice its lowest height, the eye's descent levels out along a parabola.
  const lift = lowestEye * Math.max(1 - cosine / (2 * lowestEye * power), 0) ** 2;
  return { sine, cosine, power, lift, spread: sine / SHORTEST_FOCAL_LENGTH };
}

/** A point's distance along the camera's axis, in focal lengths. */
export function depthAt({ sine, cosine, power, lift }: LandscapeCamera, y: number, z: number): number {
  return 1 + power * (y * sine - (z - lift) * cosine);
}

/** The screen's y of the horizon. It is infinite from straight above. */
export const horizonOf = ({ sine, cosine, power }: LandscapeCamera): number => cosine / (power * sine);

/** The y at which the rays of a row of the screen come down to a height. It is infinite on and above the horizon. */
export function groundYAt({ sine, cosine, power, lift }: LandscapeCamera, screenY: number, z: number): number {
  const descent = cosine - screenY * power * sine;
  return descent > 0 ? (screenY - (z - lift) * (sine + screenY * power * cosine)) / descent : Infinity;
}

/**
 * The pixel of the flat picture that a pixel of a landscape shows at the level of the set, both as offsets from the middle with
 * y down. Undefined in the sky.
 */
export function groundOffsetAt(view: LandscapeView, { height }: Size, [x, y]: Vector): Vector | undefined {
  const camera = landscapeCamera(view);
  const ahead = groundYAt(camera, (-2 * y) / height, 0);
  return ahead < Infinity ? [x * depthAt(camera, ahead, 0), (-ahead * height) / 2] : undefined;
}

/** The highest row at which a gesture takes hold of the ground, as an offset from the middle. It is 3 focal lengths away. */
export function farthestGrabbedRow(view: LandscapeView, { height }: Size): number {
  const { sine, cosine, power, lift } = landscapeCamera(view);
  const ahead = (2 - power * lift * cosine) / (power * sine);
  return (-(ahead * cosine - lift * sine) * height) / 6;
}
