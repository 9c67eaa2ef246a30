import type { ProgramInfo } from "twgl.js";
import type { Size } from "../math/geometry.ts";
import type { Gpu, Surface, Uniforms } from "./gpu.ts";
import type { Defines } from "./shader-source.ts";

/** A file under glsl/ that defines `colorAt`. */
export interface PictureShader {
  readonly file: string;
  readonly defines: Defines;
}

/**
 * A frame that is computed but for its last pass, which is joined to an output's shader so that no pixels are written
 * only to be read again. It can be drawn until its renderer begins another.
 */
export interface Picture {
  readonly size: Size;
  readonly shader: PictureShader;
  readonly uniforms: Uniforms;
}

/** The shaders in glsl/output/. */
export type Output = "rgba" | "light" | "nv12";

export function pictureProgram(gpu: Gpu, { file, defines }: PictureShader, output: Output): ProgramInfo {
  return gpu.program([file, `output/${output}.glsl`], defines);
}

export function drawPicture(gpu: Gpu, picture: Picture, output: Output, surface: Surface): void {
  const rowOrder = surface.framebuffer ? [0, 1] : [surface.size.height - 1, -1];
  gpu.draw(pictureProgram(gpu, picture.shader, output), surface, { ...picture.uniforms, rowOrder });
}

/** On the GPU's own canvas, which takes the picture's size. */
export function showPicture(gpu: Gpu, picture: Picture): void {
  drawPicture(gpu, picture, "rgba", gpu.screen(picture.size));
}
