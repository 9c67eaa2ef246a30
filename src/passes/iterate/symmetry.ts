// A symmetric picture is drawn in part, and glsl/sampling/unfold.glsl makes the rest.
import { formulaOf } from "../../expression/formula.ts";
import { isWarped, warpUniforms } from "../../features/warps.ts";
import { polar } from "../../math/complex.ts";
import { log10 } from "../../math/exact.ts";
import type { Size, Span } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { allow, statisticsOf } from "./statistics.ts";

/** About the middle of the picture; about its upright middle line; or a kaleidoscope's. */
export type Symmetry = "point" | "mirror" | "wedge";

export interface Rectangle {
  readonly rows: Span;
  readonly columns: Span;
}

/** The part of a picture that has to be iterated, as a target of its own. */
export interface Domain {
  readonly scene: Scene;
  readonly size: Size;
  readonly rectangles: readonly Rectangle[];
  /** For the kernel, and for unfolding. */
  readonly uniforms: Uniforms;
}

/**
 * Texels of a wedge along a pixel. With four samples in each and a bilinear filter, a pixel has about the footprint of a
 * box, and more samples than it would have had.
 */
const WEDGE_DENSITY = 1.5;
/** With fewer folds a wedge has as many samples as the picture. */
const FEWEST_FOLDS = 4;
/** Texels round a wedge that only the filter reaches. */
const WEDGE_MARGIN = 2;
/** A wedge is drawn as this many rectangles. */
const WEDGE_STEPS = 12;

/** Whether a scene's field is symmetric about z = 0. */
function isEvenJulia(scene: Scene): boolean {
  const isEven = scene.mode === "julia" && scene.escape === "radius" && formulaOf(scene.formula).isEven;
  return isEven && allow(statisticsOf(scene), "pointSymmetry");
}

/** A wedge is filtered, where the other two are copied pixel for pixel. */
export function symmetryOf(scene: Scene, mayFilter: boolean): Symmetry | undefined {
  if (mayFilter && scene.kaleidoscope >= 1 && scene.kaleidoscopeFolds >= FEWEST_FOLDS) return "wedge";
  if (scene.mirror >= 1) return "mirror";
  const isCentred = scene.center.every((part) => log10(part) === -Infinity);
  return isCentred && !isWarped(scene) && isEvenJulia(scene) ? "point" : undefined;
}

/** The wedge lies along the target's bottom edge, with its tip at the left. */
function wedgeDomain(scene: Scene, { width, height }: Size, [, visibleRows]: Span): Domain {
  const angle = Math.PI / scene.kaleidoscopeFolds;
  const radiusFor = (rows: number): number => (WEDGE_DENSITY * Math.hypot(width, rows)) / 2;
  // The target's size does not follow the letterbox, so that it need not be made anew while the bars move.
  const size = {
    width: Math.ceil(radiusFor(height)) + 2 * WEDGE_MARGIN,
    height: Math.ceil(radiusFor(height) * Math.sin(angle)) + 2 * WEDGE_MARGIN,
  };
  const tip = [WEDGE_MARGIN, size.height - WEDGE_MARGIN] as const;
  const radius = radiusFor(visibleRows);
  const rowsPerStep = 4 * Math.ceil(size.height / WEDGE_STEPS / 4);
  const rectangles: Rectangle[] = [];
  for (let first = 0; first < size.height; first += rowsPerStep) {
    const count = Math.min(rowsPerStep, size.height - first);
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

/** `rows` are those that can be seen, which lie evenly about the middle. */
export function domainOf(symmetry: Symmetry | undefined, scene: Scene, whole: Size, rows: Span): Domain {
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

export function unfoldUniforms(scene: Scene, { width, height }: Size, domain: Domain): Uniforms {
  return { ...warpUniforms(scene), ...domain.uniforms, size: [width, height] };
}
