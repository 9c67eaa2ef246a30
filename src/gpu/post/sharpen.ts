import { MEAN_SHADER } from "../../passes/output.ts";
import { POST_FILE } from "../../passes/post.ts";
import type { Shader } from "../../shader/source.ts";
import type { DeferredPass } from "../iterate/deferred-pass.ts";

/** Those that read their pixels through glsl/post/sharpen.glsl. */
const SHARPENING_FILES: readonly (string | undefined)[] = [POST_FILE, ...MEAN_SHADER.files];

/** A shader with the unsharp mask compiled in, if it can have one. Even at no strength that costs four taps a pixel. */
export function withSharpening(shader: Shader): Shader {
  if (!SHARPENING_FILES.includes(shader.files[0])) return shader;
  return { ...shader, defines: { ...shader.defines, SHARPENS: true } };
}

export function sharpened(picture: DeferredPass, sharpening: number): DeferredPass {
  return { ...picture, shader: withSharpening(picture.shader), uniforms: { ...picture.uniforms, sharpening } };
}
