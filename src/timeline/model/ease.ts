import bezier from "bezier-easing";
import { smoothstep } from "../../math/scalar.ts";

type Curve = (fraction: number) => number;

const CURVES = {
  // A spline is this curve plus the tangents at its keys; see spline.ts.
  spline: smoothstep,
  linear: (u) => u,
  step: () => 0,
  smooth: smoothstep,
  // The progress along the camera path of flight.ts.
  fly: smoothstep,
  "ease-in": bezier(0.42, 0, 1, 1),
  "ease-out": bezier(0, 0, 0.58, 1),
  "ease-in-out": bezier(0.42, 0, 0.58, 1),
} satisfies Record<string, Curve>;

export type EaseName = keyof typeof CURVES;
/** A named ease, or the control points of a CSS cubic Bézier curve. */
export type Ease = EaseName | readonly [x1: number, y1: number, x2: number, y2: number];

export const EASE_NAMES = Object.keys(CURVES) as EaseName[];

/** The eased progress at a fraction of a key interval. */
export function progress(ease: Ease, fraction: number): number {
  return (typeof ease === "string" ? CURVES[ease] : bezier(...ease))(fraction);
}

/** The slope of the ease at the start (0) or the end (1) of a key interval. A linear ease has slope 1. */
export function slopeAtEnd(ease: Ease, end: 0 | 1): number {
  if (ease === "linear") return 1;
  if (ease === "step" || ease === "smooth" || ease === "fly") return 0;
  const epsilon = 1e-6;
  return end === 0 ? progress(ease, epsilon) / epsilon : (1 - progress(ease, 1 - epsilon)) / epsilon;
}
