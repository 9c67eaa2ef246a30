import type { Size, Vector } from "../../math/geometry.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { ParameterTable, ValuesOf } from "../../values/parameter.ts";
import type { Feature } from "../feature.ts";

/** The settings of the blur pyramid that makes the `glow` texture. */
export interface GlowSettings {
  /** The linear light below which nothing glows, after multiplying by `gain`. */
  readonly threshold: number;
  readonly gain: number;
  /** From 0, a tight glow, to 1, a wide glow. */
  readonly radius: number;
}

/** A post-processing effect: one function that glsl/post/post.glsl calls for each pixel of a finished shot. */
export interface Effect<Values> extends Feature {
  /** Before tone mapping, light is linear and unbounded. After it, light is linear and from 0 to 1. */
  readonly stage: "before tone mapping" | "after tone mapping";
  /** The name of a function `void f(inout PostPixel pixel)` in the effect's GLSL file. See glsl/post/post-pixel.glsl. */
  readonly glsl: string;
  /** A value for each uniform that the GLSL file declares. `size` is the whole picture's, in pixels. */
  readonly uniforms: (values: Values, size: Size) => Uniforms;
  /**
   * Keeps the function in the post shader while the effect is off, so that turning it on needs no other program. Only for a
   * few instructions that change nothing at the default values.
   */
  readonly isAlwaysCompiled?: true;
  /**
   * For an effect that samples `frame` at other pixels: the furthest distance, in pixels, along a side of this length.
   * Tiles overlap by this much. The CPU engine, whose threads have only their own rows, refuses the effect.
   */
  readonly reach?: (values: Values, side: number) => number;
  /** Asks for the `glow` texture, a wide blur of the frame's bright parts. The CPU engine refuses the effect. */
  readonly glow?: (values: Values) => GlowSettings;
  /**
   * For an effect that hides the edges of the picture: the half-width and the half-height, in pixels, of what stays
   * visible. Hidden rows are not rendered, and a transparent picture's matte is cut in the same way.
   */
  readonly visibleArea?: (values: Values, size: Size) => Vector;
  /** Values that change by themselves while the effect is on. `time` is the timeline's, in seconds. */
  readonly animate?: (values: Values, time: number) => Readonly<Record<string, number>>;
}

/** Returns the descriptor as it is. Its job is to give the descriptor's functions the types of its parameters. */
export function defineEffect<const Own extends ParameterTable, const Read extends ParameterTable = Own>(
  effect: Effect<ValuesOf<Own & Read>> & { name: keyof Own; parameters: Own; reads?: Read },
): Effect<ValuesOf<Own & Read>> & { readonly parameters: Own } {
  return effect;
}
