import type { Tile } from "../../math/geometry.ts";
import { applyMatte, cutOut, matteOf } from "../../passes/cutout.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import { type Composition, compositionAt, type ShotState } from "../../timeline/evaluate/composition.ts";
import { ditherInto, tilesOf } from "../encode/raw-frames.ts";
import { type Clip, frameTime, renderRequestsOf } from "../plan/clip.ts";
import { needsTiles } from "../plan/codecs.ts";
import type { Frame, OfflineRenderer } from "./offline-renderer.ts";

/** Draws a clip's frames. One camera serves all of a clip's segments, so that a dive keeps its zoom images between them. */
export class ClipRenderer {
  readonly clip: Clip;
  readonly offlineRenderer: OfflineRenderer;
  readonly #plan: (side: ShotState) => RenderRequest;
  readonly #signal: AbortSignal | undefined;

  constructor(clip: Clip, offlineRenderer: OfflineRenderer, signal?: AbortSignal) {
    this.clip = clip;
    this.offlineRenderer = offlineRenderer;
    this.#plan = renderRequestsOf(needsTiles(clip) ? { ...clip, reuse: false } : clip);
    this.#signal = signal;
    if (!this.isTiled) offlineRenderer.assertFits(clip.size);
  }

  get isTiled(): boolean {
    return needsTiles(this.clip) && this.offlineRenderer.drawsTiles;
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
      const plan = (side: ShotState): RenderRequest => ({ ...this.#plan(side), tile });
      const cut = (side: ShotState): RenderRequest =>
        transparent ? cutOut(plan(side), transparent, isMatte) : plan(side);
      return this.offlineRenderer.draw(isMatte ? matteOf(composition) : composition, size, cut, this.#signal);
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
