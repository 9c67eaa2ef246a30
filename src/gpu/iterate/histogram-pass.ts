import { itemAt } from "../../base/lists.ts";
import type { Size } from "../../math/geometry.ts";
import {
  type Counts,
  drawHistogram,
  HISTOGRAM_STAGES,
  type HistogramStage,
  histogramKey,
  isEqualized,
  LATTICE_SIZE,
  type Lattice,
  latticeOf,
  withHistograms,
} from "../../passes/histogram.ts";
import { attachmentCount, attachmentSize } from "../../passes/iterate/field.ts";
import { kernelFor } from "../../passes/iterate/kernel.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import type { ZoomImage } from "../../passes/zoom/zoom-image.ts";
import { fieldGroupsOf } from "../../scene/field-groups.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { Field, IteratePass } from "./iterate-pass.ts";

type FieldsOf = (zoomImage: ZoomImage) => readonly Field[];

/** Takes the histograms of a shot's field groups on the GPU, and reads nothing back. See src/passes/histogram.ts. */
export class HistogramPass {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #groups: GroupHistogram[] = [];

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
  }

  /** The programs that a scene's histograms need. */
  sceneShaders(scene: Scene, size: Size): Shader[] {
    const stages = HISTOGRAM_STAGES.map(({ shader }) => shader);
    return fieldGroupsOf(scene)
      .filter(isEqualized)
      .flatMap((group) => [...this.#iterate.requirementsOf(group, size).shaders, ...stages]);
  }

  /** The request with its histograms in each of its scenes. They stay valid until the next call. */
  *equalized(request: RenderRequest, fieldsOf: FieldsOf): Work<RenderRequest> {
    const histograms: Uniforms[] = [];
    for (const [index, scene] of fieldGroupsOf(request.scene).entries()) {
      if (!isEqualized(scene)) continue;
      this.#groups[index] ??= new GroupHistogram(this.#gpu, this.#iterate, index);
      const histogram = yield* this.#groups[index].take({ ...request, scene }, fieldsOf);
      if (histogram) histograms[index] = histogram;
    }
    if (histograms.length === 0) return request;
    const subframes = request.subframes?.map((subframe) => withHistograms(subframe, histograms));
    return { ...request, scene: withHistograms(request.scene, histograms), subframes };
  }
}

/** The histogram of the field group at one place in the stack of layers. It is kept for as long as the view holds still. */
class GroupHistogram {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #index: number;
  readonly #field: Target;
  readonly #targets = new Map<HistogramStage, Target>();
  #latest: { key: string; images: (ZoomImage | undefined)[]; uniforms: Uniforms } | undefined;
  #taken = 0;

  constructor(gpu: Gpu, iterate: IteratePass, index: number) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#index = index;
    this.#field = new Target(gpu, gpu.gl.RGBA32F);
  }

  /** Undefined if the request's zoom image is of an earlier scene, which lacks this group. */
  *take({ scene, size, sources }: RenderRequest, fieldsOf: FieldsOf): Work<Uniforms | undefined> {
    const key = `${histogramKey(scene, size)} ${sources?.blend}`;
    const images = [sources?.outer, sources?.inner];
    const latest = this.#latest;
    if (latest?.key === key && latest.images.every((image, index) => image === images[index])) return latest.uniforms;
    this.#latest = undefined;
    const lattice = latticeOf(scene, size);
    const countsOf = ({ target, ...layout }: Field): Counts => ({ ...layout, texture: target.texture });
    const imageCounts = (image: ZoomImage | undefined): Counts | undefined => {
      const field = image && fieldsOf(image)[this.#index];
      return (
        field && {
          ...countsOf(field),
          view: { scene: itemAt(fieldGroupsOf(image.scene), this.#index), size: image.size },
        }
      );
    };
    // A frame that is resampled cannot wait for orbits, and its zoom images have the counts already.
    const outer = sources ? imageCounts(sources.outer) : countsOf(yield* this.#iterated(lattice, { scene, size }));
    if (!outer) return undefined;
    const counts = { outer, inner: imageCounts(sources?.inner), blend: sources?.blend ?? 0 };
    const histogram = drawHistogram(lattice, counts, (stage, uniforms) => this.#draw(stage, uniforms));
    // The texture is always the same object, so the serial number tells a cache of shaded images that it has changed.
    const uniforms = { histogram, histogramSerial: ++this.#taken };
    this.#latest = { key, images, uniforms };
    return uniforms;
  }

  /** Iterates a lattice with the picture's own kernel, so that it needs no other program or reference orbit. */
  *#iterated(lattice: Lattice, { scene, size }: Pick<RenderRequest, "scene" | "size">): Work<Field> {
    const kernel = kernelFor(scene, size, "picture", "floats");
    const { lanes } = this.#iterate.requirementsOf(scene, size);
    const target = this.#field.resize(attachmentSize(LATTICE_SIZE, lanes), attachmentCount(kernel.channels, lanes));
    yield* this.#iterate.runKernel(target, kernel, { ...lattice, use: "picture" });
    return { size: LATTICE_SIZE, lanes, target };
  }

  #draw(stage: HistogramStage, uniforms: Uniforms): WebGLTexture {
    const gpu = this.#gpu;
    const target = this.#targets.get(stage) ?? new Target(gpu, gpu.gl.RGBA32F).resize(stage.size);
    this.#targets.set(stage, target);
    gpu.draw(gpu.program(stage.shader), target, uniforms);
    return target.texture;
  }
}
