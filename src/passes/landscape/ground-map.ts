// A landscape's fractal is iterated on maps of the ground, whose texels glsl/landscape/ground-map.glsl places.
// The view map follows the camera's frustum. Each column lies in a vertical plane through the eye, so a ray stays in one column,
// and the rows spread out with distance. The shadow map and a landscape's zoom images each hold the whole plane, ever more
// coarsely away from the origin. The shadow map's rows point at the sun.
import { polar } from "../../math/complex.ts";
import type { Size, Span, Tile, Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { groundYAt, type LandscapeCamera, landscapeCamera, TERRAIN_HEIGHT } from "../../values/landscape.ts";

/** The uniforms of glsl/landscape/ground-map.glsl. */
export type GroundMap = typeof PLANE_MAP;

const PLANE_MAP = {
  isPlaneMap: true,
  /** The map's coordinates at the corner of its first texel, and their change from one texel to the next. */
  mapOrigin: [-1, -1],
  mapStep: [0, 0],
  mapSpread: 0,
  mapBend: 0,
  mapRadii: [1, 1],
  mapAxis: [1, 0] as readonly number[],
};

/** A scene whose field is that of a map of the ground, in place of the picture. A zoom image's map depends on its size. */
export type GroundScene = Scene & { readonly groundMap?: GroundMap | "zoom image" };

/** The uniforms by which a kernel places a map. In the middle of a zoom image, texels lie as in a flat picture of its size. */
export function groundUniforms(map: GroundMap | "zoom image", { width, height }: Size): Uniforms {
  const ofZoomImage = {
    ...PLANE_MAP,
    mapOrigin: [-1, 1],
    mapStep: [2 / width, -2 / height],
    mapRadii: [width / height, 1],
  };
  return { ...(map === "zoom image" ? ofZoomImage : map), halfHeight: height / 2 };
}

/** The depth, in focal lengths, at which the ground ends in clear air. */
const MAX_DEPTH = 36;
/** Fog that has halved the light this many times hides the ground. */
const OPAQUE_HALVINGS = 6;
/** The view map's columns for a pixel across and its rows for a pixel down, at one sample for each pixel. */
const TEXELS_PER_PIXEL = [0.58, 1.15] as const;
/** The texels round the part of the view map that rays reach, for slopes and the bilinear filter. Maps are whole 2×2 blocks. */
const MARGIN = 4;
/** The ground that half of the shadow map would span if it were everywhere as fine as in its middle. */
export const SHADOW_RADIUS = 2.5;
const MAX_SHADOW_SIDE = 2048;

/** The halvings of the light by fog, for each unit of distance to the power of 1.5. There is none from straight above. */
export const fogDensityOf = (scene: Scene): number => 0.9 * (scene.fog * landscapeCamera(scene).sine) ** 2;

/** The depth at which the ground ends. No rows are spent on what the fog hides. */
export const farDepthOf = (scene: Scene): number =>
  Math.min(1 + (OPAQUE_HALVINGS / fogDensityOf(scene)) ** (2 / 3), MAX_DEPTH);

/** The coordinate of the view map's column that holds the ray through a place on the screen. */
export function columnAt({ cosine, spread }: LandscapeCamera, [x, y]: Vector): number {
  return x / (1 + y * cosine * spread);
}

/** The coordinate of the view map's row at a y on the ground, or of its last row. */
function rowAt(scene: Scene, y: number): number {
  const { sine, power } = landscapeCamera(scene);
  const depthPerY = sine * power;
  const within = Math.min(y, (farDepthOf(scene) - 1) / depthPerY);
  const root = Math.sqrt(1 + depthPerY * within);
  return (2 * within) / (root * (root + 1));
}

/** The least and the greatest coordinates of the ground that the rays of a part of the picture can meet. */
function reachOf(scene: Scene, whole: Size, { corner, size }: Tile): { low: Vector; high: Vector } {
  const camera = landscapeCamera(scene);
  const xs = [corner[0], corner[0] + size.width].map((x) => (2 * x - whole.width) / whole.height);
  const top = 1 - (2 * corner[1]) / whole.height;
  const bottom = top - (2 * size.height) / whole.height;
  const columns = xs.flatMap((x) => [top, bottom].map((y) => columnAt(camera, [x, y])));
  const farFromSet = -scene.terrain * TERRAIN_HEIGHT;
  return {
    low: [Math.min(...columns), rowAt(scene, groundYAt(camera, bottom, Math.max(farFromSet, 0)))],
    high: [Math.max(...columns), rowAt(scene, groundYAt(camera, top, Math.min(farFromSet, 0)))],
  };
}

/** The texels that a picture or a tile needs, of a lattice that depends on the whole picture alone. */
export interface ViewLattice {
  readonly step: Vector;
  readonly origin: Vector;
  readonly columns: Span;
  readonly rows: Span;
}

/**
 * The view map's lattice for this many samples of each pixel. The number of its texels does not depend on the camera, so a flight
 * reallocates nothing, and they move continuously.
 */
export function viewLatticeOf(
  scene: Scene,
  size: Size,
  tile: Tile | undefined,
  samples: number,
  maxRows: number,
): ViewLattice {
  const whole = reachOf(scene, size, { corner: [0, 0], size });
  const part = tile && reachOf(scene, size, tile);
  const along = (axis: 0 | 1, wanted: number, most: number): { step: number; span: Span } => {
    const length = whole.high[axis] - whole.low[axis];
    const share = part ? (part.high[axis] - part.low[axis]) / length : 1;
    const count = 2 * Math.ceil(Math.min(wanted * TEXELS_PER_PIXEL[axis] * Math.sqrt(samples), most / share) / 2);
    const step = length / count;
    const first = part ? 2 * Math.floor((part.low[axis] - whole.low[axis]) / step / 2) : 0;
    const end = part ? 2 * Math.ceil((part.high[axis] - whole.low[axis]) / step / 2) : count;
    return { step, span: [first, end - first] };
  };
  const across = along(0, size.width, Infinity);
  const ahead = along(1, size.height, maxRows - 2 * MARGIN - 8);
  return { origin: whole.low, step: [across.step, ahead.step], columns: across.span, rows: ahead.span };
}

/** The map of some of a lattice's columns, with its margin. `jitter` moves it, in texels. */
export function viewMapOf(
  scene: Scene,
  lattice: ViewLattice,
  columns: Span,
  jitter: Vector,
): { map: GroundMap; size: Size } {
  const { origin, step, rows } = lattice;
  const { sine, power, spread } = landscapeCamera(scene);
  const originAlong = (axis: 0 | 1, [first]: Span): number =>
    origin[axis] + (first - MARGIN + jitter[axis]) * step[axis];
  return {
    map: {
      ...PLANE_MAP,
      isPlaneMap: false,
      mapOrigin: [originAlong(0, columns), originAlong(1, rows)],
      mapStep: [...step],
      mapSpread: spread,
      mapBend: (sine * power) / 2,
    },
    size: { width: columns[1] + 2 * MARGIN, height: rows[1] + 2 * MARGIN },
  };
}

/** The direction on the ground in which the sun stands. */
export const sunBearing = ({ lightAngle }: Scene): Vector => polar(1, ((lightAngle % 360) * Math.PI) / 180);

/** The shadow map of a picture. It holds the whole plane, so that land outside the picture casts shadows into it. */
export function shadowMapOf(scene: Scene, { height }: Size, maxSide: number): { map: GroundMap; size: Size } {
  const side = clamp(2 * Math.round(0.45 * height), 64, Math.min(MAX_SHADOW_SIDE, maxSide));
  return {
    map: {
      ...PLANE_MAP,
      mapStep: [2 / side, 2 / side],
      mapRadii: [SHADOW_RADIUS, SHADOW_RADIUS],
      mapAxis: sunBearing(scene),
    },
    size: { width: side, height: side },
  };
}
