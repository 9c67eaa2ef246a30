import {
  type Effect,
  effectSets,
  effectsOf,
  finishShader,
  finishUniforms,
  visibleRows,
  withTitles,
} from "../../passes/post.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import type { Shader } from "../../passes/shader/source.ts";
import { allScopes, flattenShots } from "../../timeline/evaluate/scopes.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import { type DeferredPass, drawPass, type Output, withOutput } from "../iterate/deferred-pass.ts";
import { BLUR_SHADERS, Bloom } from "./bloom.ts";

/** The programs that a timeline's effects need, for these outputs. */
export function effectShaders(timeline: Timeline, outputs: readonly Output[]): Shader[] {
  // A fade through a colour turns the effects on in a shot that has none.
  const fades = allScopes(timeline).some(({ shots }) => shots.some(({ transition }) => transition.type === "fade"));
  const hasTitles = allScopes(timeline).some(({ titles }) => titles.length > 0);
  return [...flattenShots(timeline).flatMap(effectSets), ...(fades ? [[]] : [])].flatMap((effects: Effect[]) => [
    ...outputs.map((output) => withOutput(finishShader(effects), output)),
    ...(hasTitles ? [withOutput(withTitles(finishShader(effects)) ?? finishShader(effects), "rgba")] : []),
    ...(effects.includes("bloom") ? BLUR_SHADERS : []),
  ]);
}

/** Puts a scene's effects on its picture. */
export class PostPass {
  readonly #gpu: Gpu;
  readonly #frame: Target;
  readonly #bloom: Bloom;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#frame = filteredTarget(gpu);
    this.#bloom = new Bloom(gpu);
  }

  /** The picture itself, if no effect is on. A tile takes its glow from a small picture of the whole. */
  apply(
    { scene, size: whole, tile }: Pick<RenderRequest, "scene" | "size" | "tile">,
    picture: DeferredPass,
    small?: DeferredPass,
  ): DeferredPass {
    const effects = effectsOf(scene);
    if (effects.length === 0) return picture;
    const { size } = picture;
    const frame = picture.light ?? this.#frame.shape(size);
    if (!picture.light) drawPass(this.#gpu, picture, "light", frame, tile ? undefined : visibleRows(scene, size));
    const glow = effects.includes("bloom") && { glow: small?.uniforms.glow ?? this.#bloom.glowOf(frame, scene) };
    return {
      size,
      counts: picture.counts,
      shader: finishShader(effects),
      uniforms: { ...finishUniforms(scene, whole, tile), ...glow, frame: frame.texture },
    };
  }
}
