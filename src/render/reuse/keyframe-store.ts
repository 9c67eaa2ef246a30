import type { Size } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import { fieldLayout, type Lanes, sheetCount, sheetSize } from "../field.ts";
import type { Gpu } from "../gpu.ts";
import type { Field, IteratePass } from "../iterate-pass.ts";
import type { Picture } from "../picture.ts";
import type { Shader } from "../shader-source.ts";
import { Target } from "../target.ts";
import type { Work } from "../work.ts";
import { BlockPass, suitsBlocks } from "./block-pass.ts";
import type { Keyframe, Sources } from "./keyframe.ts";
import { Resampler, shadingShaders } from "./resampler.ts";

interface Slot {
  readonly sheets: Target;
  filled?: { readonly keyframe: Keyframe; readonly field: Field } | undefined;
}

/** Keeps the fields of some keyframes, and makes frames of them. */
export class KeyframeStore {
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

  get ready(): Keyframe[] {
    return this.#slots.flatMap(({ filled }) => (filled ? [filled.keyframe] : []));
  }

  /** The programs that a scene's keyframes need, besides its own kernel. */
  shadersOf(scene: Scene, size: Size): Shader[] {
    const blocks = suitsBlocks(scene, size) ? this.#blocks.shadersOf(scene, size) : [];
    return [...blocks, ...shadingShaders(scene, this.#lanesOf({ scene, size }))];
  }

  /** The graphics memory that a keyframe takes for as long as it is kept. */
  bytesOf(keyframe: Keyframe): number {
    const { RGBA16F } = this.#gpu.gl;
    const { width, height } = sheetSize(keyframe.size, this.#lanesOf(keyframe));
    return width * height * this.#formatsOf(keyframe).reduce((sum, format) => sum + (format === RGBA16F ? 8 : 16), 0);
  }

  /** Frees the memory of every other finished keyframe. */
  keepOnly(kept: readonly (Keyframe | undefined)[]): void {
    const dropped = this.#slots.filter(({ filled }) => filled && !kept.includes(filled.keyframe));
    for (const { sheets } of dropped) sheets.free();
    this.#slots = this.#slots.filter((slot) => !dropped.includes(slot));
  }

  /** Takes the place of one that is not to be kept, or else new memory. */
  *compute(keyframe: Keyframe, kept: readonly (Keyframe | undefined)[]): Work {
    if (this.ready.includes(keyframe)) return;
    const free = this.#slots.find(({ filled }) => !filled || !kept.includes(filled.keyframe));
    const slot: Slot = free ?? { sheets: new Target(this.#gpu, this.#gpu.gl.RGBA32F) };
    if (!free) this.#slots.push(slot);
    slot.filled = undefined;
    const { scene, size } = keyframe;
    const formats = this.#formatsOf(keyframe);
    slot.sheets.shape(sheetSize(size, this.#lanesOf(keyframe)), formats);
    const field = suitsBlocks(scene, size)
      ? yield* this.#blocks.runInto(slot.sheets, scene, size)
      : yield* this.#iterate.runInto(slot.sheets, { scene, size, jitter: [0, 0], reading: "picture" }, formats);
    slot.filled = { keyframe, field };
  }

  /** A keyframe of another fractal than the scene's has the colours of its own. */
  picture(scene: Scene, size: Size, sources: Sources): Picture {
    return this.#resampler.picture(scene, size, sources, (keyframe) => {
      const filled = this.#slots.find((slot) => slot.filled?.keyframe === keyframe)?.filled;
      if (!filled) throw new Error("A keyframe was used before it was computed.");
      return filled.field;
    });
  }

  #lanesOf({ scene, size }: Pick<Keyframe, "scene" | "size">): Lanes {
    return suitsBlocks(scene, size) ? this.#blocks.lanesFor(scene) : this.#iterate.needsOf(scene, size).lanes;
  }

  /** Where a channel has a sheet to itself, and needs no more than three digits, that is of half floats. */
  #formatsOf(keyframe: Keyframe): GLenum[] {
    const { RGBA16F, RGBA32F } = this.#gpu.gl;
    const lanes = this.#lanesOf(keyframe);
    const { channels, defines } = fieldLayout(keyframe.scene, "picture");
    const { DISTANCE, OUTWARD, STRIPE, CELL } = defines;
    // The light has levelled out long before a half float's range ends. Colours that follow the distance have not.
    const coarse = [keyframe.scene.outline === 0 && DISTANCE, OUTWARD, Number(OUTWARD) + 1, STRIPE, CELL];
    return Array.from({ length: sheetCount(channels, lanes) }, (_, sheet) =>
      lanes === 4 && coarse.includes(sheet) ? RGBA16F : RGBA32F,
    );
  }
}
