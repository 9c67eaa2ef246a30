import type { Output } from "../../passes/output.ts";
import { withOutput } from "../../passes/output.ts";
import { glowSettingsOf, postShader, postUniforms, visibleAreaOf, visibleRows, withTitles } from "../../passes/post.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import { effectSets } from "../../passes/shader-variants.ts";
import { effectsOf } from "../../scene/features.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniform } from "../../shader/uniforms.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { wrapsAround } from "../../values/projection.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import { type DeferredPass, drawPass } from "../iterate/deferred-pass.ts";
import { BLUR_SHADERS, GlowPyramid } from "./glow-pyramid.ts";

/** The programs that a timeline's effects need, for these outputs. */
export function postShaders(timeline: Timeline, outputs: readonly Output[]): Shader[] {
  const hasTitles = allScopes(timeline).some(({ titles }) => titles.length > 0);
  return effectSets(timeline).flatMap((effects) => {
    const shader = postShader(effects);
    const titled = hasTitles && withTitles(shader);
    return [
      ...outputs.map((output) => withOutput(shader, output)),
      ...(titled ? [withOutput(titled, "rgba")] : []),
      ...(effects.some(({ glow }) => glow) ? BLUR_SHADERS : []),
    ];
  });
}

/** Applies a shot's effects to its picture. */
export class PostPass {
  readonly #gpu: Gpu;
  readonly #frame: Target;
  readonly #pyramid: GlowPyramid;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#frame = filteredTarget(gpu);
    this.#pyramid = new GlowPyramid(gpu);
  }

  /**
   * Gives the post pass over `pass`, or `pass` itself if no effect is on. A tile cannot make its own glow, so it is
   * given the whole picture's as `wholeGlow`.
   */
  apply({ scene, size: wholeSize, tile }: RenderRequest, pass: DeferredPass, wholeGlow?: Uniform): DeferredPass {
    const effects = effectsOf(scene);
    if (effects.length === 0) return pass;
    const { size, counts } = pass;
    const frame = pass.linearTarget ?? this.#frame.resize(size);
    if (!pass.linearTarget) drawPass(this.#gpu, pass, "linear", frame, tile ? undefined : visibleRows(scene, size));

    frame.wrapAround(wrapsAround(scene) && !tile);
    const settings = glowSettingsOf(scene);
    const visibleHeight = (2 * visibleAreaOf(scene, frame.size)[1]) / frame.size.height;
    const glow = settings && (wholeGlow ?? this.#pyramid.glowOf(frame, settings, visibleHeight));
    const uniforms = { ...postUniforms(scene, wholeSize, tile), ...(glow && { glow }), frame: frame.texture };
    return { size, counts, shader: postShader(effects), uniforms };
  }
}
