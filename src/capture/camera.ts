import type { Tile } from "../math/geometry.ts";
import { applyMatte, cutOut, matteOf } from "../render/cutout.ts";
import type { Exposure } from "../render/exposure.ts";
import type { Nv12 } from "../render/nv12-reader.ts";
import { type Composition, compositionAt, type Side } from "../timeline/composition.ts";
import { type Clip, exposuresOf, frameTime } from "./clip.ts";
import { needsTiles, type RawPixels } from "./codecs.ts";
import type { Easel, Frame } from "./easel.ts";
import { luminancesOf } from "./flashes.ts";
import { ditherInto, packedNv12, tilesOf } from "./raw-frames.ts";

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
    if (!this.#isTiled) easel.assertFits(clip.size);
  }

  get #isTiled(): boolean {
    return needsTiles(this.clip) && this.easel.drawsTiles;
  }

  frame(index: number): Promise<Frame> {
    return this.#draw(this.#compositionOf(index));
  }

  luminancesIn(frame: Frame): Uint16Array {
    return luminancesOf(frame.readNv12(), this.clip.size);
  }

  /** Hands a frame's pixels over from the top down, in pieces. Gives the frame, unless it was drawn in tiles. */
  async raw(
    index: number,
    pixels: RawPixels,
    take: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>,
  ): Promise<Frame | undefined> {
    const [{ size }, composition] = [this.clip, this.#compositionOf(index)];
    const whole: Tile = { corner: [0, 0], size };
    const scenes = [composition.scene, composition.leaving?.scene ?? composition.scene];
    let frame: Frame | undefined;
    for (const row of this.#isTiled ? tilesOf(size, scenes) : [[{ kept: whole, drawn: whole }]]) {
      const bytes = new Uint8ClampedArray(pixels === "rgba8" ? 4 * size.width * (row[0]?.kept.size.height ?? 0) : 0);
      for (const { kept, drawn } of row) {
        frame = await this.#draw(composition, this.#isTiled ? drawn : undefined);
        if (pixels === "nv12") await take(packedNv12(frame.readNv12(), size));
        else if (pixels === "rgba8") ditherInto(bytes, size.width, frame.readRgba(), kept, drawn);
        else await take(new Uint8Array(frame.readRgba().buffer, 0, 8 * size.width * size.height));
      }
      if (pixels === "rgba8") await take(new Uint8Array(bytes.buffer));
    }
    return this.#isTiled ? undefined : frame;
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
    const matte = transparent && (await pass(true)).readRgba();
    const drawn = await pass(false);
    let nv12: Nv12 | undefined;
    return {
      ...drawn,
      // The flash meter and a video encoder read the same bytes.
      readNv12: (): Nv12 => (nv12 ??= drawn.readNv12()),
      readRgba: () => (matte ? (applyMatte(drawn.readRgba(), matte) as Uint16Array<ArrayBuffer>) : drawn.readRgba()),
    };
  }
}
