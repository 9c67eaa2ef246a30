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
 * A frame that is computed but for its last pass, which is joined to an output's shader so that no pixels are written
 * only to be read again. It can be drawn until its renderer begins another.
 */
export interface DeferredPass {
  readonly size: Size;
  /** Defines `colorAt`. */
  readonly shader: Shader;
  readonly uniforms: Uniforms;
  /** Where its escape counts are: a field, which channel of it if not the first, and its camera if it is a zoom image. */
  readonly counts?: { readonly field: Field; readonly channel?: number; readonly camera?: Camera } | undefined;
  /** Its pixels in linear light, if a texture that can be filtered holds them already. */
  readonly light?: Target | undefined;
}

export function drawPass(gpu: Gpu, picture: DeferredPass, output: Output, surface: Surface, rows?: Span): void {
  const rowOrder = surface.framebuffer ? [0, 1] : [surface.size.height - 1, -1];
  gpu.draw(gpu.program(withOutput(picture.shader, output)), surface, { ...picture.uniforms, rowOrder }, rows);
}

/** On the GPU's own canvas, which takes the picture's size. */
export function showPass(gpu: Gpu, picture: DeferredPass): void {
  drawPass(gpu, picture, "rgba", gpu.screen(picture.size));
}

/** The pass that shades a field for a frame of this size. `density` is the field's samples along one pixel of the frame. */
export function shadedField(scene: Scene, frame: Size, { size, lanes, target }: Field, density = 1): DeferredPass {
  const shader = fieldShader(scene, lanes);
  // Without a distance the scale has no effect, and leaving it out lets a zoom image's shading be reused as the zoom changes.
  const scale = shader.defines.DISTANCE !== false && { pixelsPerSample: 1 / density };
  return { size, shader, uniforms: { ...shadingUniforms(scene, frame), ...scale, field: target.textures } };
}

/** Gets a picture while it is being refined, with the number of samples that each pixel has so far. */
export type OnSamples = (soFar: DeferredPass, samples: number) => void;
