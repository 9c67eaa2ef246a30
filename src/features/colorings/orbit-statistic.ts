import type { Complex } from "../../math/complex.ts";
import type { Defines } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";

/** A point of a deep zoom's reference orbit. `z` underflows very near 0, where the other two are still right. */
export interface ReferencePoint {
  readonly z: Complex;
  readonly angle: number;
  readonly log2Size: number;
}

/** What a step of the reference orbit has besides the point at which it arrives. */
export interface ReferenceStep {
  readonly c: Complex;
  /** The point so many steps before the arrival: 1 is the point that the step leaves. */
  earlier(steps: 1 | 2): ReferencePoint;
}

/** What a run of steps of the reference orbit does to a statistic's accumulators, as up to four numbers. */
export interface BlaSummary {
  readonly steps: number;
  readonly values: readonly number[];
}

/**
 * A bilinear approximation (BLA) step jumps over many iterations of a deep zoom, during which a pixel's z is as good as the
 * reference orbit's. These functions summarise the reference's points ahead of time, in doubles, for the jump to apply.
 */
export interface BlaSupport<Settings> {
  /** The summary of the single step that arrives at a point. */
  ofStep(point: ReferencePoint, settings: Settings, step: ReferenceStep): readonly number[];
  /** The summary of two runs, one after the other. */
  join(first: BlaSummary, second: BlaSummary, settings: Settings): readonly number[];
  /** The name of `void f(inout Orbit orbit, float steps, vec4 summary)`, which applies a summary. */
  readonly glsl: string;
}

/**
 * The renderer's optimisations that a statistic is right under. An optimisation is left out while a statistic that does not
 * declare it is in use, so leaving all of these out is slower and never wrong. The last three concern accumulators only.
 */
export interface Optimisations<Settings> {
  /** The statistic is the same for the orbits of z and −z under an even formula, so half of a Julia set can be copied. */
  readonly pointSymmetry?: true;
  /**
   * An orbit can end by a lookup in a small field of the whole Julia set. `true` takes the value that is found there. A name
   * is of `void f(inout FieldSample rest, Orbit orbit, lanes steps, lanes restSteps)`, which adds the orbit so far to it.
   */
  readonly juliaMap?: true | string;
  /** The statistic is smooth enough for the samples of a pixel to share the early steps of one orbit. */
  readonly sharedOrbit?: true;
  /**
   * A block of pixels can share the early steps of a deep orbit. Each accumulator `a` then comes with `aSlopeRe` and
   * `aSlopeIm`, and changes by Im(offset · slope) across the block. This names `void f(inout Orbit orbit, Complex
   * relativeTangent)`, which updates the slopes after a step from z′/z.
   */
  readonly blocks?: string;
  /** Without this, a deep zoom takes every iteration one by one. */
  readonly bla?: BlaSupport<Settings>;
  /** In place of `bla`: whether the iterations that a BLA step jumps over would leave the accumulators as they are. */
  ignoresBlaSteps?(settings: Settings): boolean;
}

/** Numbers that the kernel works out from each orbit and stores in the field, for a colouring to read. */
export interface OrbitStatistic<Values, Settings> {
  /** The members that it adds to `FieldSample`. "half" lets a zoom image store a number as a 16-bit float. */
  readonly channels: Readonly<Record<string, "float" | "half">>;
  /** The members that it adds to `Orbit`, which last from one step to the next, with their values before the first step. */
  readonly accumulators?: Readonly<Record<string, number>>;
  /** Whether its functions read the orbit's tangents. One of them times 2^log2PerPixel is z's change for one pixel. */
  readonly needsTangent?: true;
  /** The names of its functions in the `#ifdef ITERATE` part of the colouring's GLSL file. */
  readonly glsl: {
    /** `void f(inout Orbit orbit, lanes log2PerPixel)` is called with the first z, before any step. */
    readonly start?: string;
    /** `void f(inout Orbit orbit)` updates the accumulators after each step. */
    readonly accumulate?: string;
    /**
     * `void f(inout Orbit orbit, Complex mantissa, float log2Unit)` is called as well where a deep orbit's z may be too
     * small for a float. There z is mantissa · 2^log2Unit. It may be called more than once for a step.
     */
    readonly accumulateTiny?: string;
    /** `void f(inout FieldSample point, OrbitEnd end)` sets the channels. See glsl/iterate/accumulate.glsl. */
    readonly finish: string;
    /**
     * `void f(inout FieldSample point, Complex z, lanes log2PerPixel)` then adds a Julia set's first z to the channels.
     * `pointSymmetry` need only hold without it.
     */
    readonly firstZ?: string;
  };
  /**
   * For work that is too slow for every step, and that few steps need. See glsl/iterate/slow-steps.glsl. Only one statistic
   * may have this, and under PERTURBED its `accumulate` must do the work itself.
   */
  readonly slowStep?: {
    /** `mask f(Orbit orbit)` tells whether any step since the last slow step needed the work. */
    readonly isDue: string;
    /** `mask f(inout Orbit orbit)` does the work for the latest step, and tells whether that changed anything. */
    readonly take: string;
  };
  /**
   * Everything that the statistic depends on, as plain JSON. The functions below get this, and a field is computed again
   * when it changes. Any other parameter of the colouring only shades the field again.
   */
  readonly settings?: (values: Values) => Settings;
  /** A value for each uniform that the `ITERATE` part declares. */
  uniforms?(settings: Settings): Uniforms;
  /** Defines for the `ITERATE` part. Each different set is another kernel. */
  defines?(settings: Settings): Defines;
  /** The work that it adds to a step, where a step of z² + c is 1. It sizes the draws and picks the loop. */
  stepCost?(settings: Settings): number;
  readonly optimisations?: Optimisations<Settings>;
  /**
   * Whether a kernel can have renamed copies of it, for layers with other settings. That needs its GLSL file to declare all of its
   * functions, and `uniforms` to give all of its uniforms. Without this, such a layer gets a field of its own.
   */
  canBeCopied?(settings: Settings): boolean;
}
