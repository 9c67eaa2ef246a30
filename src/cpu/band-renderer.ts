// Runs the same passes as the GPU's renderer, over one band of a picture's rows.

import { itemAt } from "../base/lists.ts";
import type { Size, Vector } from "../math/geometry.ts";
import { compositeShader } from "../passes/composite.ts";
import { withHistograms } from "../passes/histogram.ts";
import { type DataKind, dataChannel, dataValue, type FieldUse } from "../passes/iterate/field.ts";
import { kernelFor } from "../passes/iterate/kernel.ts";
import { samplePattern } from "../passes/iterate/sample-pattern.ts";
import { backdropShader } from "../passes/layers.ts";
import { MEAN_SHADER, withOutput } from "../passes/output.ts";
import { postShader, postUniforms } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { fieldShader, shadingUniforms } from "../passes/shade.ts";
import { effectsOf } from "../scene/features.ts";
import { fieldGroupsOf } from "../scene/field-groups.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Shader } from "../shader/source.ts";
import type { Uniforms } from "../shader/uniforms.ts";
import { isJoin, type PictureTree } from "../timeline/model/picture-tree.ts";
import { histogramOf } from "./histogram.ts";
import { runKernel } from "./run-kernel.ts";
import type { Band, ShaderRunner, Texture } from "./shader-runner.ts";

/** The CPU engine takes every sample of every pixel, so it needs only this much of a request. */
export type CpuShot = Pick<RenderRequest, "scene" | "samples" | "subframes">;

/** A picture to render, or a scene whose numbers are to be measured. */
export type CpuJob = { readonly shots: PictureTree<CpuShot> } | { readonly scene: Scene; readonly kind: DataKind };

/** One band of a job. It is plain JSON, so that it can be posted to a thread. */
export interface BandTask {
  readonly job: CpuJob;
  readonly band: Band;
}

/** A band's RGBA bytes, or its measured numbers. */
export type BandResult = Uint8ClampedArray<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** A pass that defines `colorAt`, and has yet to be run with an output. */
interface Pass {
  readonly shader: Shader;
  readonly uniforms: Uniforms;
}

function iterate(runner: ShaderRunner, band: Band, scene: Scene, use: FieldUse, jitter: Vector): Texture[] {
  const size: Size = { width: band.width, height: band.height };
  return runKernel(runner, band, kernelFor(scene, size, use, "doubles"), { scene, size, jitter, use });
}

function measure(runner: ShaderRunner, band: Band, scene: Scene, kind: DataKind): BandResult {
  const { texels } = itemAt(iterate(runner, band, scene, kind, [0, 0]), 0);
  const values = new Float64Array(texels.length / 4);
  const channel = dataChannel(kind);
  for (let pixel = 0; pixel < values.length; pixel++)
    values[pixel] = dataValue(texels[pixel * 4] ?? 0, texels[pixel * 4 + channel] ?? 0);
  return values;
}

/** Runs a deferred pass with an output shader. */
function run(
  runner: ShaderRunner,
  band: Band,
  { shader, uniforms }: Pass,
  output: "rgba" | "linear" | "srgb",
): Texture {
  return itemAt(runner.draw(withOutput(shader, output), band, { ...uniforms, rowOrder: [0, 1] }), 0);
}

/** One sample of each pixel. Each of the scene's field groups is the backdrop of the next. */
function samplePass(runner: ShaderRunner, band: Band, scene: Scene, jitter: Vector): Pass {
  const passes = fieldGroupsOf(scene).map((group): Pass => {
    const field = iterate(runner, band, group, "picture", jitter);
    return { shader: fieldShader(group, 1), uniforms: { ...shadingUniforms(group, band), field } };
  });
  return passes.reduce((below, { shader, uniforms }) => {
    const backdrop = itemAt(runner.draw(backdropShader(below.shader), band, below.uniforms), 0);
    return { shader, uniforms: { ...uniforms, backdrop } };
  });
}

function shotPass(runner: ShaderRunner, band: Band, { scene, samples, subframes }: CpuShot): Pass {
  const pattern = samplePattern(samples);
  const histograms = fieldGroupsOf(scene).map((group) => histogramOf(runner, group, band));
  const sample = (index: number): Pass =>
    samplePass(runner, band, withHistograms(subframes?.[index] ?? scene, histograms), itemAt(pattern, index));
  const effects = effectsOf(scene);
  if (samples === 1 && effects.length === 0) return sample(0);

  const mean = run(runner, band, sample(0), "linear");
  const { texels } = mean;
  for (let index = 1; index < samples; index++) {
    const next = run(runner, band, sample(index), "linear").texels;
    for (let at = 0; at < texels.length; at++) texels[at] = ((texels[at] ?? 0) * index + (next[at] ?? 0)) / (index + 1);
  }
  if (effects.length === 0) return { shader: MEAN_SHADER, uniforms: { meanLight: mean } };
  return { shader: postShader(effects), uniforms: { ...postUniforms(scene, band), frame: mean } };
}

function treePass(runner: ShaderRunner, band: Band, tree: PictureTree<CpuShot>): Pass {
  if (!isJoin(tree)) return shotPass(runner, band, tree);
  const under = run(runner, band, treePass(runner, band, tree.under), "srgb");
  const over = run(runner, band, treePass(runner, band, tree.over), "srgb");
  const { type, progress } = tree.blend;
  return { shader: compositeShader(type, false), uniforms: { under, over, progress, size: [band.width, band.height] } };
}

/** Renders or measures one band on this thread. */
export function renderBand(runner: ShaderRunner, { job, band }: BandTask): BandResult {
  if ("kind" in job) return measure(runner, band, job.scene, job.kind);
  const { texels } = run(runner, band, treePass(runner, band, job.shots), "rgba");
  const bytes = new Uint8ClampedArray(texels.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = (texels[at] ?? 0) * 255;
  return bytes;
}
