import type { Size } from "../../math/geometry.ts";
import type { Defines } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Camera } from "../../values/camera.ts";
import type { ParameterTable, ValuesOf } from "../../values/parameter.ts";
import type { Feature } from "../feature.ts";
import type { OrbitStatistic } from "./orbit-statistic.ts";

/** The frame that is being shaded. */
export interface ShadedFrame {
  readonly camera: Camera;
  readonly size: Size;
  /** Pixels of this frame for one pixel at 1080p, the size for which widths are given. */
  readonly pixelScale: number;
  /**
   * A CSS colour as sRGB values, for a `vec3` uniform. Use this and do not import src/math/color.ts: the worker for reference
   * orbits loads every colouring, and would gain the whole colour library.
   */
  readonly srgbOf: (color: string) => readonly number[];
}

/**
 * A colouring: functions that glsl/shade/shade.glsl calls for each sample of the field, on top of the palette lookup. It is
 * compiled in only while it is on.
 */
export interface Coloring<Values, Settings = unknown> extends Feature {
  /**
   * What it reads from the field's `FieldSample`, besides `count`. "distance" is the distance estimate, and "outward" is the
   * direction away from the set together with a less precise distance. Either makes the kernel iterate z′ as well.
   */
  readonly needs?: "distance" | "outward";
  /** For a colouring that needs its own numbers from the orbit. */
  readonly statistic?: OrbitStatistic<Values, Settings>;
  /** Names another colouring whose statistic and shading functions are used, in place of this colouring's own statistic. */
  readonly borrows?: (values: Values) => string | undefined;
  /** Gives a colouring that is in no list, and is applied in place of this one and after all others. */
  readonly standIn?: (values: Values) => Coloring<Values> | undefined;
  /** The names of its functions in the `#ifdef SHADE` part of its GLSL file. Colours are sRGB values from 0 to 1. */
  readonly glsl: {
    /** `void f(inout lanes position, FieldSample point)` moves the position in the palette, in turns. */
    readonly palettePosition?: string;
    /** `void f(inout Color color, FieldSample point)` changes the colour of a point that escapes. */
    readonly exterior?: string;
    /** The same, for a point that never escapes. The kernel then follows such orbits until they repeat. */
    readonly interior?: string;
  };
  /** A value for each uniform that the `SHADE` part declares. */
  readonly uniforms: (values: Values, frame: ShadedFrame) => Uniforms;
  /** Defines for the `SHADE` part. Each different set is another program. */
  readonly defines?: (values: Values) => Defines;
}

/** Returns the descriptor as it is. Its job is to give the descriptor's functions the types of its parameters. */
export function defineColoring<const Own extends ParameterTable, Settings, const Read extends ParameterTable = Own>(
  coloring: Coloring<ValuesOf<Own & Read>, Settings> & { name: keyof Own; parameters: Own; reads?: Read },
): Coloring<ValuesOf<Own & Read>> & { readonly parameters: Own } {
  return coloring;
}
