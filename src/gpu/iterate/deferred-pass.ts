import type { Size } from "../../math/geometry.ts";
import type { Shader } from "../../passes/shader/source.ts";
import type { Uniforms } from "../../passes/shader/uniforms.ts";
import type { Camera } from "../../values/camera.ts";
import type { Gpu, Span, Surface } from "../gl/gpu.ts";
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

/** The shaders in glsl/output/. */
export type Output = "rgba" | "light" | "values" | "nv12" | "words";

export const MEAN_SHADER: Shader = { files: ["shade/mean-color.glsl"], defines: {} };

export function withOutput(shader: Shader, output: Output): Shader {
  return { ...shader, files: [...shader.files, `output/${output}.glsl`] };
}

export function drawPass(gpu: Gpu, picture: DeferredPass, output: Output, surface: Surface, rows?: Span): void {
  const rowOrder = surface.framebuffer ? [0, 1] : [surface.size.height - 1, -1];
  gpu.draw(gpu.program(withOutput(picture.shader, output)), surface, { ...picture.uniforms, rowOrder }, rows);
}

/** On the GPU's own canvas, which takes the picture's size. */
export function showPass(gpu: Gpu, picture: DeferredPass): void {
  drawPass(gpu, picture, "rgba", gpu.screen(picture.size));
}
