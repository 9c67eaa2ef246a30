import type { Scene } from "../../scene/parameters.ts";
import type { Timeline } from "../../timeline/timeline.ts";
import type { Gpu } from "../gpu.ts";
import { drawPicture, type Picture, withOutput } from "../picture.ts";
import { Target } from "../target.ts";
import { BLUR_SHADER, Bloom } from "./bloom.ts";
import { effectSets, effectsOf, finishShader, finishUniforms } from "./finish.ts";

/** Puts a scene's effects on its picture. */
export class EffectsPass {
  readonly #gpu: Gpu;
  readonly #frame: Target;
  readonly #bloom: Bloom;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#frame = new Target(gpu, gpu.gl.RGBA16F, gpu.gl.LINEAR);
    this.#bloom = new Bloom(gpu);
  }

  prepare(timeline: Timeline): void {
    for (const effects of effectSets(timeline)) {
      this.#gpu.program(withOutput(finishShader(effects), "rgba"));
      if (effects.includes("bloom")) this.#gpu.program(BLUR_SHADER);
    }
  }

  /** The picture itself, if no effect is on. */
  apply(scene: Scene, picture: Picture): Picture {
    const effects = effectsOf(scene);
    if (effects.length === 0) return picture;
    const { size } = picture;
    const frame = this.#frame.shape(size);
    drawPicture(this.#gpu, picture, "light", frame);
    const glow = effects.includes("bloom") && { glow: this.#bloom.glowOf(frame, scene) };
    return {
      size,
      shader: finishShader(effects),
      uniforms: { ...finishUniforms(scene, size), ...glow, frame: frame.texture },
    };
  }
}
