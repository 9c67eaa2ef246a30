import type { Tile } from "../math/geometry.ts";
import { applyMatte, cutOut, matteOf } from "../render/cutout.ts";
import type { Exposure } from "../render/exposure.ts";
import { type Composition, compositionAt, type Side } from "../timeline/composition.ts";
import { type Clip, exposuresOf, frameTime } from "./clip.ts";
import { needsTiles } from "./codecs.ts";
import type { Easel, Frame } from "./easel.ts";
import { ditherInto, tilesOf } from "./raw-frames.ts";

/** Draws a clip's frames. One camera serves all of a clip's segments, so that a dive keeps its keyframes between them. */
export class Camera {
  readonly clip: Clip;
  readonly easel: Easel;
  readonly #plan: (side: Side) => Exposure;
  readonly #signal: AbortSignal | undefined;

  constructor(clip: Clip, easel: Easel, signal?: AbortSignal) {
    this.clip = clip;
    this.easel = easel;
    this.#plan = exposuresOf(needsTiles(clip) ? { ...clip, reuse: false } : clip);
    this.#signal = signal;
    if (!this.isTiled) easel.assertFits(clip.size);
  }

  get isTiled(): boolean {
    return needsTiles(this.clip) && this.easel.drawsTiles;
  }

  frame(index: number): Promise<Frame> {
    return this.#draw(this.#compositionOf(index));
  }

  /** Draws a frame in tiles, and hands it over as 8-bit RGBA from the top down, a row of tiles at a time. */
  async inTiles(index: number, take: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>): Promise<void> {
    const { size } = this.clip;
    const composition = this.#compositionOf(index);
    for (const row of tilesOf(size, [composition.scene, composition.leaving?.scene ?? composition.scene])) {
      const bytes = new Uint8ClampedArray(4 * size.width * (row[0]?.kept.size.height ?? 0));
      for (const { kept, drawn } of row) {
        const readLevels = (await this.#draw(composition, drawn)).readRgba();
        ditherInto(bytes, size.width, await readLevels(), kept, drawn);
      }
      await take(new Uint8Array(bytes.buffer));
    }
  }

  #compositionOf(index: number): Composition {
    return compositionAt(this.clip.timeline, frameTime(this.clip, index));
  }

  async #draw(composition: Composition, tile?: Tile): Promise<Frame> {
    const { size, transparent } = this.clip;
    const pass = (isMatte: boolean): Promise<Frame> => {
      const plan = (side: Side): Exposure => ({ ...this.#plan(side), tile });
      const cut = (side: Side): Exposure => (transparent ? cutOut(plan(side), transparent, isMatte) : plan(side));
      return this.easel.draw(isMatte ? matteOf(composition) : composition, size, cut, this.#signal);
    };
    if (!transparent) return pass(false);
    const readMatte = (await pass(true)).readRgba();
    const drawn = await pass(false);
    return {
      ...drawn,
      readRgba() {
        const readColors = drawn.readRgba();
        return async () => {
          const matte = await readMatte();
          return applyMatte(await readColors(), matte) as Uint16Array<ArrayBuffer>;
        };
      },
    };
  }
}
