import type { Size, Span } from "../../math/geometry.ts";
import type { Output } from "../../passes/output.ts";
import { withOutput } from "../../passes/output.ts";
import { fieldShader, shadingUniforms } from "../../passes/shade.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Camera } from "../../values/camera.ts";
import type { Gpu, Surface } from "../gl/gpu.ts";
import type { Target } from "../gl/target.ts";
import type { Field } from "./iterate-pass.ts";

/**
 * The last pass of a picture, which has not run yet. It is compiled together with an output shader, so that no pixels
 * are written only to be read again. It can be drawn until its renderer begins another picture.
 */
export interface DeferredPass {
  readonly size: Size;
  /** A shader that defines `colorAt`. See glsl/output/pixel.glsl. */
  readonly shader: Shader;
  readonly uniforms: Uniforms;
  /**
   * Where a wipe finds the picture's escape counts: a field, the channel if it is not the first, and the field's camera
   * if it belongs to a zoom image.
   */
  readonly counts?: { readonly field: Field; readonly channel?: number; readonly camera?: Camera } | undefined;
  /**
   * A filterable target that already holds the picture in linear light, if there is one. The post pass reads it
   * directly.
   */
  readonly linearTarget?: Target | undefined;
}

/** Runs a deferred pass with an output shader, over a surface or over some of its rows. */
export function drawPass(gpu: Gpu, pass: DeferredPass, output: Output, surface: Surface, rows?: Span): void {
  const rowOrder = surface.framebuffer ? [0, 1] : [surface.size.height - 1, -1];
  gpu.draw(gpu.program(withOutput(pass.shader, output)), surface, { ...pass.uniforms, rowOrder }, rows);
}

/** Draws a deferred pass on the GPU's canvas, which is resized to fit. */
export function showPass(gpu: Gpu, pass: DeferredPass): void {
  drawPass(gpu, pass, "rgba", gpu.screen(pass.size));
}

/** The pass that shades a field for a frame of this size. `density` is the field's samples along one pixel of the frame. */
export function shadedField(scene: Scene, frame: Size, { size, lanes, target }: Field, density = 1): DeferredPass {
  const shader = fieldShader(scene, lanes);
  // Without a distance the scale has no effect, and leaving it out lets a zoom image's shading be reused as the zoom changes.
  const scale = shader.defines.DISTANCE !== false && { pixelsPerSample: 1 / density };
  return { size, shader, uniforms: { ...shadingUniforms(scene, frame), ...scale, field: target.textures } };
}

/** A callback that gets a picture while it is being refined, with the number of samples that each pixel has so far. */
export type OnSamples = (soFar: DeferredPass, samples: number) => void;
