import { MEAN_SHADER, type Picture } from "../picture.ts";
import type { Shader } from "../shader-source.ts";
import { FINISH_FILE } from "./finish.ts";

/** Those that read their pixels through glsl/effects/sharpen.glsl. */
const SHARPENING_FILES: readonly (string | undefined)[] = [FINISH_FILE, ...MEAN_SHADER.files];

/** A shader with the unsharp mask compiled in, if it can have one. Even at no strength that costs four taps a pixel. */
export function withSharpening(shader: Shader): Shader {
  if (!SHARPENING_FILES.includes(shader.files[0])) return shader;
  return { ...shader, defines: { ...shader.defines, SHARPENS: true } };
}

export function sharpened(picture: Picture, sharpening: number): Picture {
  return { ...picture, shader: withSharpening(picture.shader), uniforms: { ...picture.uniforms, sharpening } };
}
