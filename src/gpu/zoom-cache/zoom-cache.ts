import type { Size } from "../../math/geometry.ts";
import { attachmentCount, attachmentSize, fieldLayout, type Lanes } from "../../passes/iterate/field.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { DeferredPass } from "../iterate/deferred-pass.ts";
import type { Field, IteratePass } from "../iterate/iterate-pass.ts";
import { BlockPass, suitsBlocks } from "./block-pass.ts";
import { Resampler, shadingShaders } from "./resampler.ts";

/** The memory for one zoom image. `filled` is set once the image's field is complete. */
interface Slot {
  readonly attachments: Target;
  filled?: { readonly zoomImage: ZoomImage; readonly field: Field } | undefined;
}

/** Computes zoom images, keeps their fields in graphics memory, and resamples frames from them. */
export class ZoomCache {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #blocks: BlockPass;
  readonly #resampler: Resampler;
  #slots: Slot[] = [];

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#blocks = new BlockPass(gpu, iterate);
    this.#resampler = new Resampler(gpu);
  }

  /** The zoom images whose fields are complete. */
  get ready(): ZoomImage[] {
    return this.#slots.flatMap(({ filled }) => (filled ? [filled.zoomImage] : []));
  }

  /** The programs that a scene's zoom images need, besides its own kernel. */
  sceneShaders(scene: Scene, size: Size): Shader[] {
    const blocks = this.#usesBlocks(scene, size) ? this.#blocks.sceneShaders(scene, size) : [];
    return [...blocks, ...shadingShaders(scene, this.#lanesOf({ scene, size }))];
  }

  /** The graphics memory that a zoom image takes for as long as it is kept. */
  bytesOf(zoomImage: ZoomImage): number {
    const { RGBA16F } = this.#gpu.gl;
    const { width, height } = attachmentSize(zoomImage.size, this.#lanesOf(zoomImage));
    const bytesPerTexel = this.#formatsOf(zoomImage).reduce((sum, format) => sum + (format === RGBA16F ? 8 : 16), 0);
    return width * height * bytesPerTexel;
  }

  /** Frees the memory of every complete zoom image that is not in `kept`. */
  keepOnly(kept: readonly (ZoomImage | undefined)[]): void {
    const dropped = this.#slots.filter(({ filled }) => filled && !kept.includes(filled.zoomImage));
    for (const { attachments } of dropped) attachments.free();
    this.#slots = this.#slots.filter((slot) => !dropped.includes(slot));
  }

  /**
   * Computes a zoom image, unless it is ready. It reuses the memory of an image that is not in `kept`, if there is one.
   */
  *compute(zoomImage: ZoomImage, kept: readonly (ZoomImage | undefined)[]): Work {
    if (this.ready.includes(zoomImage)) return;
    const free = this.#slots.find(({ filled }) => !filled || !kept.includes(filled.zoomImage));
    const slot: Slot = free ?? { attachments: new Target(this.#gpu, this.#gpu.gl.RGBA32F) };
    if (!free) this.#slots.push(slot);
    slot.filled = undefined;
    const { scene, size } = zoomImage;
    const formats = this.#formatsOf(zoomImage);
    slot.attachments.resize(attachmentSize(size, this.#lanesOf(zoomImage)), formats);
    const field = this.#usesBlocks(scene, size)
      ? yield* this.#blocks.runInto(slot.attachments, scene, size)
      : yield* this.#iterate.runInto(slot.attachments, { scene, size, jitter: [0, 0], use: "picture" }, formats);
    slot.filled = { zoomImage, field };
  }

  /**
   * The pass that resamples a frame from zoom images, which must be ready. An image of another fractal than the scene's
   * is shaded as its own scene is.
   */
  resample(scene: Scene, size: Size, sources: ZoomSources): DeferredPass {
    return this.#resampler.resample(scene, size, sources, (zoomImage) => this.#fieldOf(zoomImage));
  }

  /** A ready zoom image's field, and all of its colours in linear light as a frame would shade them. */
  shadeWhole(scene: Scene, size: Size, zoomImage: ZoomImage): { field: Field; light: Target } {
    const field = this.#fieldOf(zoomImage);
    return { field, light: this.#resampler.shadeWhole(scene, size, zoomImage, field) };
  }

  #fieldOf(zoomImage: ZoomImage): Field {
    const filled = this.#slots.find((slot) => slot.filled?.zoomImage === zoomImage)?.filled;
    if (!filled) throw new Error("A zoom image was used before it was computed.");
    return filled.field;
  }

  #usesBlocks(scene: Scene, size: Size): boolean {
    return this.#gpu.allows("blocks") && this.#gpu.allows("sampleMask") && suitsBlocks(scene, size);
  }

  #lanesOf({ scene, size }: Pick<ZoomImage, "scene" | "size">): Lanes {
    return this.#usesBlocks(scene, size)
      ? this.#blocks.lanesFor(scene)
      : this.#iterate.requirementsOf(scene, size).lanes;
  }

  /**
   * The format of each attachment. A channel that has an attachment to itself and needs only three digits gets half
   * floats.
   */
  #formatsOf(zoomImage: ZoomImage): GLenum[] {
    const { RGBA16F, RGBA32F } = this.#gpu.gl;
    const lanes = this.#lanesOf(zoomImage);
    const { channels } = fieldLayout(zoomImage.scene);
    return Array.from({ length: attachmentCount(channels.length, lanes) }, (_, attachment) =>
      lanes === 4 && channels[attachment] === "half" ? RGBA16F : RGBA32F,
    );
  }
}
