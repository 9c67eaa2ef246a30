import { itemAt } from "../base/lists.ts";
import { MEAN_SHADER, withOutput } from "../gpu/iterate/deferred-pass.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { attachmentCount, type DataKind, dataChannel, dataValue, type Reading } from "../passes/iterate/field.ts";
import { kernelFor } from "../passes/iterate/kernel.ts";
import { kernelUniforms } from "../passes/iterate/kernel-uniforms.ts";
import { referenceHere } from "../passes/iterate/references.ts";
import { samplePattern } from "../passes/iterate/sample-pattern.ts";
import { effectsOf, finishShader, finishUniforms } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { fieldShader, shadingUniforms } from "../passes/shade.ts";
import type { Shader } from "../passes/shader/source.ts";
import type { Uniforms } from "../passes/shader/uniforms.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Band, Processor, Texture } from "./processor.ts";

type Sampling = Pick<RenderRequest, "samples" | "subframes">;

/** What a thread is asked for. Plain JSON. */
export interface Task {
  readonly scene: Scene;
  readonly band: Band;
  readonly wanted: Sampling | { readonly kind: DataKind };
}

/** RGBA bytes of a picture, or the numbers of a measurement. */
export type Answer = Uint8ClampedArray<ArrayBuffer> | Float64Array<ArrayBuffer>;

function iterate(processor: Processor, scene: Scene, band: Band, reading: Reading, jitter: Vector): Texture[] {
  const size: Size = { width: band.width, height: band.height };
  const kernel = kernelFor(scene, size, reading, "doubles");
  const reference = kernel.deepRequest && referenceHere(kernel.deepRequest());
  const allAtOnce = { lastCount: iterationLimit(scene), turns: 2 ** 30 };
  const uniforms = { ...kernelUniforms(scene, size, jitter, reading, reference), ...allAtOnce };
  return processor.draw(kernel.shader(1, false), band, uniforms, attachmentCount(kernel.field.channels, 1));
}

function measure(processor: Processor, scene: Scene, band: Band, kind: DataKind): Answer {
  const { texels } = itemAt(iterate(processor, scene, band, kind, [0, 0]), 0);
  const values = new Float64Array(texels.length / 4);
  const channel = dataChannel(kind);
  for (let pixel = 0; pixel < values.length; pixel++)
    values[pixel] = dataValue(texels[pixel * 4] ?? 0, texels[pixel * 4 + channel] ?? 0);
  return values;
}

function draw(processor: Processor, scene: Scene, band: Band, { samples, subframes }: Sampling): Answer {
  const shade = (shader: Shader, output: "rgba" | "light", uniforms: Uniforms): Texture =>
    itemAt(processor.draw(withOutput(shader, output), band, { ...uniforms, rowOrder: [0, 1] }), 0);
  const pattern = samplePattern(samples);
  const sample = (index: number, output: "rgba" | "light"): Texture => {
    const moment = subframes?.[index] ?? scene;
    const field = iterate(processor, moment, band, "picture", itemAt(pattern, index));
    return shade(fieldShader(moment, 1), output, { ...shadingUniforms(moment, band), field });
  };
  const meanLight = (): Texture => {
    const mean = sample(0, "light");
    for (let index = 1; index < samples; index++) {
      const { texels } = mean;
      const next = sample(index, "light").texels;
      for (let at = 0; at < texels.length; at++)
        texels[at] = ((texels[at] ?? 0) * index + (next[at] ?? 0)) / (index + 1);
    }
    return mean;
  };
  const finished = (): Texture => {
    const effects = effectsOf(scene);
    if (effects.length > 0)
      return shade(finishShader(effects), "rgba", { ...finishUniforms(scene, band), frame: meanLight() });
    return samples === 1 ? sample(0, "rgba") : shade(MEAN_SHADER, "rgba", { meanLight: meanLight() });
  };

  const { texels } = finished();
  const bytes = new Uint8ClampedArray(texels.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = (texels[at] ?? 0) * 255;
  return bytes;
}

/** Runs the same passes as the GPU's renderer, over some rows. */
export function perform(processor: Processor, { scene, band, wanted }: Task): Answer {
  return "kind" in wanted ? measure(processor, scene, band, wanted.kind) : draw(processor, scene, band, wanted);
}
