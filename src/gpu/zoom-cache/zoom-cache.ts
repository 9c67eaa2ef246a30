import { itemAt } from "../../base/lists.ts";
import type { Size } from "../../math/geometry.ts";
import { attachmentCount, attachmentSize, fieldLayout, type Lanes } from "../../passes/iterate/field.ts";
import type { ZoomImage, ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { fieldGroupsOf } from "../../scene/field-groups.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Gpu } from "../gl/gpu.ts";
import { Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { DeferredPass } from "../iterate/deferred-pass.ts";
import type { Field, IteratePass } from "../iterate/iterate-pass.ts";
import { BlockPass, suitsBlocks } from "./block-pass.ts";
import { Resampler, shadingShaders } from "./resampler.ts";

/** The memory for one zoom image. `filled` is set once the image's fields are complete. */
interface Slot {
  /** One for each field group. */
  readonly targets: Target[];
  filled?: { readonly zoomImage: ZoomImage; readonly fields: readonly Field[] } | undefined;
}

type View = Pick<ZoomImage, "scene" | "size">;

/** The view of each field that a zoom image holds. It has several where a layer has a field of its own. */
const viewsOf = ({ scene, size }: View): View[] => fieldGroupsOf(scene).map((group) => ({ scene: group, size }));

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
    return viewsOf({ scene, size }).flatMap((view, index, { length }) => [
      ...(this.#usesBlocks(view.scene, size) ? this.#blocks.sceneShaders(view.scene, size) : []),
      ...shadingShaders(view.scene, this.#lanesOf(view), index < length - 1),
    ]);
  }

  /** The graphics memory that a zoom image takes for as long as it is kept. */
  bytesOf(zoomImage: ZoomImage): number {
    const { RGBA16F } = this.#gpu.gl;
    return viewsOf(zoomImage).reduce((bytes, view) => {
      const { width, height } = attachmentSize(view.size, this.#lanesOf(view));
      const bytesPerTexel = this.#formatsOf(view).reduce((sum, format) => sum + (format === RGBA16F ? 8 : 16), 0);
      return bytes + width * height * bytesPerTexel;
    }, 0);
  }

  /** Frees the memory of every complete zoom image that is not in `kept`. */
  keepOnly(kept: readonly (ZoomImage | undefined)[]): void {
    const dropped = this.#slots.filter(({ filled }) => filled && !kept.includes(filled.zoomImage));
    for (const target of dropped.flatMap(({ targets }) => targets)) target.free();
    this.#slots = this.#slots.filter((slot) => !dropped.includes(slot));
  }

  /**
   * Computes a zoom image, unless it is ready. It reuses the memory of an image that is not in `kept`, if there is one.
   */
  *compute(zoomImage: ZoomImage, kept: readonly (ZoomImage | undefined)[]): Work {
    if (this.ready.includes(zoomImage)) return;
    const free = this.#slots.find(({ filled }) => !filled || !kept.includes(filled.zoomImage));
    const slot: Slot = free ?? { targets: [] };
    if (!free) this.#slots.push(slot);
    slot.filled = undefined;
    const views = viewsOf(zoomImage);
    for (const unused of slot.targets.splice(views.length)) unused.free();
    const fields: Field[] = [];
    for (const [index, view] of views.entries()) {
      slot.targets[index] ??= new Target(this.#gpu, this.#gpu.gl.RGBA32F);
      fields.push(yield* this.#computeField(itemAt(slot.targets, index), view));
    }
    slot.filled = { zoomImage, fields };
  }

  #computeField(target: Target, view: View): Work<Field> {
    const { scene, size } = view;
    const formats = this.#formatsOf(view);
    target.resize(attachmentSize(size, this.#lanesOf(view)), formats);
    return this.#usesBlocks(scene, size)
      ? this.#blocks.runInto(target, scene, size)
      : this.#iterate.runInto(target, { scene, size, jitter: [0, 0], use: "picture" }, formats);
  }

  /**
   * The pass that resamples a frame from zoom images, which must be ready. An image of another fractal than the scene's
   * is shaded as its own scene is.
   */
  resample(scene: Scene, size: Size, sources: ZoomSources): DeferredPass {
    return this.#resampler.resample(scene, size, sources, (zoomImage) => this.fieldsOf(zoomImage));
  }

  /** A ready zoom image's field, and all of its colours in linear light as a frame would shade them. */
  shadeWhole(scene: Scene, size: Size, zoomImage: ZoomImage): { field: Field; light: Target } {
    const fields = this.fieldsOf(zoomImage);
    return { field: itemAt(fields, 0), light: this.#resampler.shadeWhole(scene, size, zoomImage, fields) };
  }

  fieldsOf(zoomImage: ZoomImage): readonly Field[] {
    const filled = this.#slots.find((slot) => slot.filled?.zoomImage === zoomImage)?.filled;
    if (!filled) throw new Error("A zoom image was used before it was computed.");
    return filled.fields;
  }

  #usesBlocks(scene: Scene, size: Size): boolean {
    return this.#gpu.allows("blocks") && this.#gpu.allows("sampleMask") && suitsBlocks(scene, size);
  }

  #lanesOf({ scene, size }: View): Lanes {
    return this.#usesBlocks(scene, size)
      ? this.#blocks.lanesFor(scene)
      : this.#iterate.requirementsOf(scene, size).lanes;
  }

  /**
   * The format of each attachment. A channel that has an attachment to itself and needs only three digits gets half
   * floats.
   */
  #formatsOf(view: View): GLenum[] {
    const { RGBA16F, RGBA32F } = this.#gpu.gl;
    const lanes = this.#lanesOf(view);
    const { channels } = fieldLayout(view.scene);
    return Array.from({ length: attachmentCount(channels.length, lanes) }, (_, attachment) =>
      lanes === 4 && channels[attachment] === "half" ? RGBA16F : RGBA32F,
    );
  }
}
