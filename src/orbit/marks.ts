// What glsl/iterate/marks.glsl would note along the steps that a skip leaves out, where a pixel's z is the reference's.
import { argument, type Complex, modulus, polar, subtract } from "../math/complex.ts";
import { toVector } from "../math/exact.ts";
import type { Scene } from "../scene/parameters.ts";
import { exponentOf, inUnits, log2Size, type WidePoint } from "./family-step.ts";

/** The stripe average forgets by this factor a step. An even average of a long orbit would have no contrast left. */
export const STRIPE_MEMORY = 0.95;

/** Also the shader's uniforms. Plain JSON. */
export interface MarkSettings {
  readonly trapShape: Scene["trapShape"];
  readonly trapCenter: Complex;
  readonly trapRadius: number;
  readonly trapNormal: Complex;
  /** The squared gap that is remembered grows by this factor a step. */
  readonly trapGrowth: number;
  readonly stripeDensity: number;
}

export function markSettings(scene: Scene): MarkSettings {
  return {
    trapShape: scene.trapShape,
    trapCenter: toVector(scene.trapCenter),
    trapRadius: scene.trapRadius,
    trapNormal: polar(1, ((scene.trapAngle + 90) * Math.PI) / 180),
    trapGrowth: 1 + 0.25 * scene.trapFade ** 2,
    stripeDensity: Math.round(scene.stripeDensity),
  };
}

export interface Marks {
  readonly steps: number;
  readonly trapGrowth: number;
  readonly trap: number;
  readonly stripe: number;
  /** The direction of the point nearest to 0. */
  readonly nearest: Complex;
  readonly log2Nearest: number;
  readonly nearestStep: number;
}

export function marksOf(point: WidePoint, settings: MarkSettings): Marks {
  const { trapShape, trapNormal, trapGrowth } = settings;
  const offset = subtract(inUnits(point, 0), settings.trapCenter);
  const toRim = modulus(offset) - (trapShape === "circle" ? settings.trapRadius : 0);
  const gap = trapShape === "line" ? offset[0] * trapNormal[0] + offset[1] * trapNormal[1] : toRim;
  const angle = argument(inUnits(point, exponentOf(point)));
  const stripe = Math.cos(settings.stripeDensity * angle);
  const log2Nearest = Math.max(log2Size(point), -1e9);
  return { steps: 1, trapGrowth, trap: gap * gap, stripe, nearest: polar(1, angle), log2Nearest, nearestStep: 1 };
}

export function joinMarks(first: Marks, second: Marks): Marks {
  const isNearer = second.log2Nearest < first.log2Nearest;
  return {
    ...(isNearer ? { ...second, nearestStep: first.steps + second.nearestStep } : first),
    steps: first.steps + second.steps,
    trap: Math.min(Math.max(first.trap, 1e-30) * first.trapGrowth ** second.steps, second.trap),
    stripe: first.stripe * STRIPE_MEMORY ** second.steps + second.stripe,
  };
}
