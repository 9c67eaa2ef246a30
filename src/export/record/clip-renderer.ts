import type { Tile } from "../../math/geometry.ts";
import { applyMatte, cutOut, matteOf } from "../../passes/cutout.ts";
import type { FrameRequest, RenderRequest } from "../../passes/render-request.ts";
import { frameRequestOf } from "../../passes/render-request.ts";
import { type Composition, compositionAt, type ShotState } from "../../timeline/evaluate/composition.ts";
import { leavesOf } from "../../timeline/model/picture-tree.ts";
import { ditherInto } from "../encode/raw-frames.ts";
import { type Clip, frameTime, renderRequestsOf } from "../plan/clip.ts";
import { needsTiles } from "../plan/formats.ts";
import { tilesOf } from "../plan/tiles.ts";
import type { Frame, OfflineRenderer } from "./offline-renderer.ts";

/**
 * Draws a clip's frames. One instance serves all of a clip's segments, so that a dive keeps its zoom images between
 * them.
 */
export class ClipRenderer {
  readonly clip: Clip;
  readonly offlineRenderer: OfflineRenderer;
  readonly #requestOf: (shot: ShotState) => RenderRequest;
  readonly #signal: AbortSignal | undefined;

  constructor(clip: Clip, offlineRenderer: OfflineRenderer, signal?: AbortSignal) {
    this.clip = clip;
    this.offlineRenderer = offlineRenderer;
    this.#requestOf = renderRequestsOf(needsTiles(clip.size) ? { ...clip, reuse: false } : clip);
    this.#signal = signal;
    if (!this.isTiled) offlineRenderer.assertFits(clip.size);
  }

  get isTiled(): boolean {
    return needsTiles(this.clip.size) && this.offlineRenderer.drawsTiles;
  }

  frame(index: number): Promise<Frame> {
    return this.#draw(this.#compositionOf(index));
  }

  /** Draws a frame in tiles, and passes it to `write` as 8-bit RGBA from the top down, a row of tiles at a time. */
  async frameInTiles(index: number, write: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>): Promise<void> {
    const { size } = this.clip;
    const composition = this.#compositionOf(index);
    const scenes = leavesOf(composition.shots).map(({ scene }) => scene);
    for (const row of tilesOf(size, scenes)) {
      const bytes = new Uint8ClampedArray(4 * size.width * (row[0]?.kept.size.height ?? 0));
      for (const tile of row) {
        const readRgba = (await this.#draw(composition, tile.drawn)).readRgba();
        ditherInto(bytes, size.width, await readRgba(), tile);
      }
      await write(new Uint8Array(bytes.buffer));
    }
  }

  #compositionOf(index: number): Composition {
    return compositionAt(this.clip.timeline, frameTime(this.clip, index));
  }

  /** A transparent frame is drawn twice: once for its matte, and once for its colours. */
  async #draw(composition: Composition, tile?: Tile): Promise<Frame> {
    const { size, transparent } = this.clip;
    const request = frameRequestOf(composition, size, (shot) => ({ ...this.#requestOf(shot), tile }));
    const draw = (frame: FrameRequest): Promise<Frame> => this.offlineRenderer.draw(frame, this.#signal);
    if (!transparent) return draw(request);
    const readMatte = (await draw(matteOf(request, transparent))).readRgba();
    const colors = await draw(cutOut(request, transparent));
    return {
      ...colors,
      readRgba() {
        const readColors = colors.readRgba();
        return async () => {
          const matte = await readMatte();
          return applyMatte(await readColors(), matte) as Uint16Array<ArrayBuffer>;
        };
      },
    };
  }
}
