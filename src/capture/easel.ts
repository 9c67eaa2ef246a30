import { showImage } from "../cpu/canvas.ts";
import type { Image } from "../cpu/engine.ts";
import { assertCpuFits } from "../cpu/engine.ts";
import { toNv12 } from "../cpu/nv12.ts";
import { renderShots } from "../cpu/staging.ts";
import { startWebEngine } from "../cpu/web-engine.ts";
import type { Size } from "../math/geometry.ts";
import type { Exposure } from "../render/exposure.ts";
import { Gpu, NoWebGl2 } from "../render/gpu.ts";
import { type Nv12, Nv12Reader } from "../render/nv12-reader.ts";
import { type Picture, showPicture } from "../render/picture.ts";
import type { ReadBack } from "../render/read-back.ts";
import { Renderer } from "../render/renderer.ts";
import { RgbaReader } from "../render/rgba-reader.ts";
import { type Artwork, NO_ARTWORK } from "../render/stage/artwork.ts";
import { Lettering } from "../render/stage/lettering.ts";
import { runPaced } from "../render/work.ts";
import type { Composition, Side } from "../timeline/composition.ts";

/** A finished frame, which can be shown or read until its easel begins another. A read that has begun can be waited for later. */
export interface Frame {
  /** Puts it on the easel's canvas. */
  show(): void;
  readNv12(): ReadBack<Nv12>;
  /** 16 bits a channel. */
  readRgba(): ReadBack<Uint16Array<ArrayBuffer>>;
}

/** Draws frames off the screen, however long each takes, with either engine. */
export interface Easel {
  readonly canvas: OffscreenCanvas;
  /** Whether it heeds an exposure's tile. */
  readonly drawsTiles: boolean;
  /** For the titles of the frames to come. */
  use(artwork: Artwork): void;
  /** The CPU engine takes every sample of every frame, whatever the plan allows. */
  draw(composition: Composition, size: Size, plan: (side: Side) => Exposure, signal?: AbortSignal): Promise<Frame>;
  assertFits(size: Size): void;
  /** Throws if what was last taken from the canvas may be blank. */
  assertAlive(): void;
  dispose(): void;
}

export function gpuEasel(): Easel {
  const canvas = new OffscreenCanvas(1, 1);
  const gpu = new Gpu(canvas);
  const renderer = new Renderer(gpu);
  const reader = new Nv12Reader(gpu);
  const rgbaReader = new RgbaReader(gpu);
  const frameOf = (picture: Picture): Frame => ({
    show: () => showPicture(gpu, picture),
    readNv12: () => reader.read(picture),
    readRgba: () => rgbaReader.read(picture),
  });
  return {
    canvas,
    drawsTiles: true,
    use(artwork) {
      renderer.artwork = artwork;
    },
    draw: async (composition, size, plan, signal) =>
      frameOf(await runPaced(renderer.frame(composition, size, plan), gpu, signal)),
    assertFits: (size) => gpu.assertFits(size),
    assertAlive: () => gpu.assertAlive(),
    dispose: () => gpu.dispose(),
  };
}

function ready<Pixels>(pixels: Pixels): ReadBack<Pixels> {
  return async () => pixels;
}

export function cpuEasel(): Easel {
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext("2d", {
    alpha: false,
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  const engine = startWebEngine();
  const lettering = new Lettering();
  let artwork = NO_ARTWORK;
  return {
    canvas,
    drawsTiles: false,
    use(given) {
      artwork = given;
    },
    async draw(composition, size, plan, signal) {
      const image = await renderShots(engine, composition, plan, signal);
      showImage(context, image, composition.titles, lettering, artwork);
      const read = (): Image["bytes"] => context.getImageData(0, 0, size.width, size.height).data;
      return {
        // It is there already.
        show: () => undefined,
        readNv12: () => ready(toNv12({ ...size, bytes: read() })),
        readRgba: () => ready(new Uint16Array(read()).map((byte) => 257 * byte)),
      };
    },
    assertFits: assertCpuFits,
    // Plain memory is never lost.
    assertAlive: () => undefined,
    dispose: () => engine.stop(),
  };
}

/** On the GPU if there is WebGL2. */
export function bestEasel(): Easel {
  try {
    return gpuEasel();
  } catch (error) {
    if (error instanceof NoWebGl2) return cpuEasel();
    throw error;
  }
}
