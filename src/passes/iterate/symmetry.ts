// Only the fundamental domain of a symmetric picture is iterated, and glsl/sampling/unfold.glsl makes the rest from it.
import { formulaOf } from "../../expression/formula.ts";
import { isWarped, warpUniforms } from "../../features/warps.ts";
import { polar } from "../../math/complex.ts";
import { log10 } from "../../math/exact.ts";
import type { Size, Span } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import { hasPlane } from "../../scene/placement.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { isProjected } from "../../values/projection.ts";
import { allow, statisticsOf } from "./statistics.ts";

/**
 * "point" is a half turn about the picture's middle, "mirror" is a reflection in its vertical middle line, and "wedge"
 * is the symmetry of a kaleidoscope.
 */
export type Symmetry = "point" | "mirror" | "wedge";

export interface Rectangle {
  readonly rows: Span;
  readonly columns: Span;
}

/** The part of a picture that has to be iterated. It is drawn into a target of its own. */
export interface FundamentalDomain {
  /** The scene without the warps that unfolding applies. */
  readonly scene: Scene;
  readonly size: Size;
  /** The parts of the target that must be drawn. */
  readonly rectangles: readonly Rectangle[];
  /** Uniforms that both the kernel and the unfolding pass need. */
  readonly uniforms: Uniforms;
}

/**
 * The texels of a wedge along one pixel. With four samples in each texel and a bilinear filter, a pixel's footprint is
 * about that of a box filter, and holds more samples than it would without the wedge.
 */
const WEDGE_DENSITY = 1.5;
/** With fewer folds than this, a wedge would have as many samples as the whole picture. */
const MIN_WEDGE_FOLDS = 4;
/** The margin around a wedge, in texels, which only the bilinear filter reads. */
const WEDGE_MARGIN = 2;
/** A wedge is covered by a staircase of up to this many rectangles. */
const WEDGE_RECTANGLES = 12;

/** Whether a scene's field is symmetric about z = 0. */
function isEvenJulia(scene: Scene): boolean {
  const isEven = scene.mode === "julia" && scene.escape === "radius" && formulaOf(scene.formula).isEven;
  return isEven && allow(statisticsOf(scene), "pointSymmetry");
}

/**
 * The symmetry that can be used to draw a scene, if any. A wedge is unfolded with a filter, so it needs `mayFilter`.
 * The other two are copied pixel for pixel.
 */
export function symmetryOf(scene: Scene, mayFilter: boolean): Symmetry | undefined {
  // A projection wraps the warped picture on a sphere, where the mirrors are no longer straight.
  if (isProjected(scene)) return undefined;
  if (mayFilter && scene.kaleidoscope >= 1 && scene.kaleidoscopeFolds >= MIN_WEDGE_FOLDS) return "wedge";
  if (scene.mirror >= 1) return "mirror";
  const isCentred = scene.center.every((part) => log10(part) === -Infinity);
  return isCentred && !isWarped(scene) && !hasPlane(scene) && isEvenJulia(scene) ? "point" : undefined;
}

/** The wedge lies along the target's bottom edge, with its tip at the left. */
function wedgeDomain(scene: Scene, { width, height }: Size, [, visibleRows]: Span): FundamentalDomain {
  const angle = Math.PI / scene.kaleidoscopeFolds;
  const radiusFor = (rows: number): number => (WEDGE_DENSITY * Math.hypot(width, rows)) / 2;
  // The target's size ignores the letterbox, so that the target is not reallocated while the bars move.
  const size = {
    width: Math.ceil(radiusFor(height)) + 2 * WEDGE_MARGIN,
    height: Math.ceil(radiusFor(height) * Math.sin(angle)) + 2 * WEDGE_MARGIN,
  };
  const tip = [WEDGE_MARGIN, size.height - WEDGE_MARGIN] as const;
  const radius = radiusFor(visibleRows);
  const rowsPerRectangle = 4 * Math.ceil(size.height / WEDGE_RECTANGLES / 4);
  const rectangles: Rectangle[] = [];
  for (let first = 0; first < size.height; first += rowsPerRectangle) {
    const count = Math.min(rowsPerRectangle, size.height - first);
    const lowest = Math.max(tip[1] - first - count - WEDGE_MARGIN, 0);
    const left = Math.floor(lowest / Math.tan(angle));
    const right = Math.ceil(Math.sqrt(Math.max(radius ** 2 - lowest ** 2, 0))) + 2 * WEDGE_MARGIN;
    if (right > left) rectangles.push({ rows: [first, count], columns: [left, right - left] });
  }
  const texelsPerUnit = (WEDGE_DENSITY * Math.min(width, height)) / 2;
  return {
    scene: { ...scene, kaleidoscope: 0, mirror: 0 },
    size,
    rectangles,
    uniforms: {
      centerPixel: tip,
      pixelsPerTexel: polar(1 / WEDGE_DENSITY, (-(scene.kaleidoscopeAngle % 360) * Math.PI) / 180),
      wedgeTip: [tip[0] / size.width, tip[1] / size.height],
      wedgeScale: [texelsPerUnit / size.width, texelsPerUnit / size.height],
    },
  };
}

/**
 * The fundamental domain under a symmetry, or the whole picture if there is none. `rows` are the visible rows, which
 * are centred in the picture.
 */
export function fundamentalDomainOf(
  symmetry: Symmetry | undefined,
  scene: Scene,
  whole: Size,
  rows: Span,
): FundamentalDomain {
  if (symmetry === "wedge") return wedgeDomain(scene, whole, rows);
  const size = {
    width: symmetry === "mirror" ? Math.ceil(whole.width / 2) : whole.width,
    height: symmetry === "point" ? Math.ceil(whole.height / 2) : whole.height,
  };
  const [first, count] = rows;
  const rectangle: Rectangle = { rows: [first, Math.min(count, size.height - first)], columns: [0, size.width] };
  return {
    scene: symmetry === "mirror" ? { ...scene, mirror: 0 } : scene,
    size,
    rectangles: [rectangle],
    uniforms: {},
  };
}

/** The uniforms of glsl/sampling/unfold.glsl, except its textures. */
export function unfoldUniforms(scene: Scene, { width, height }: Size, domain: FundamentalDomain): Uniforms {
  return { ...warpUniforms(scene), ...domain.uniforms, size: [width, height] };
}
