import { MEAN_SHADER } from "../../passes/output.ts";
import { POST_FILE } from "../../passes/post.ts";
import type { Shader } from "../../shader/source.ts";
import type { DeferredPass } from "../iterate/deferred-pass.ts";

/** The files of the passes that read their pixels through glsl/post/sharpen.glsl. */
const SHARPENING_FILES: readonly (string | undefined)[] = [POST_FILE, ...MEAN_SHADER.files];

/**
 * The shader with the unsharp mask compiled in, if its pass supports that. The mask costs four taps for each pixel even
 * at a strength of 0.
 */
export function withSharpening(shader: Shader): Shader {
  if (!SHARPENING_FILES.includes(shader.files[0])) return shader;
  return { ...shader, defines: { ...shader.defines, SHARPENS: true } };
}

/** The deferred pass with an unsharp mask of this strength, if it supports one. */
export function sharpened(pass: DeferredPass, sharpening: number): DeferredPass {
  return { ...pass, shader: withSharpening(pass.shader), uniforms: { ...pass.uniforms, sharpening } };
}
