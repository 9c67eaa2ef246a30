import { showImage } from "../../cpu/canvas.ts";
import { renderShots } from "../../cpu/composite.ts";
import type { Image } from "../../cpu/engine.ts";
import { assertCpuFits } from "../../cpu/engine.ts";
import { toNv12 } from "../../cpu/nv12.ts";
import { startWebEngine } from "../../cpu/web-engine.ts";
import { Gpu, NoWebGl2 } from "../../gpu/gl/gpu.ts";
import { runPaced } from "../../gpu/gl/work.ts";
import { type DeferredPass, showPass } from "../../gpu/iterate/deferred-pass.ts";
import { type Nv12, Nv12Reader } from "../../gpu/read-back/nv12-reader.ts";
import type { ReadBack } from "../../gpu/read-back/pack-buffers.ts";
import { RgbaReader } from "../../gpu/read-back/rgba-reader.ts";
import { Renderer } from "../../gpu/renderer.ts";
import type { Size } from "../../math/geometry.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import type { Composition, ShotState } from "../../timeline/evaluate/composition.ts";
import { NO_TITLE_ASSETS, type TitleAssets } from "../../titles/assets.ts";
import { TitleRasteriser } from "../../titles/rasteriser.ts";

/** A finished frame, which can be shown or read until its offline renderer begins another. A read that has begun can be waited for later. */
export interface Frame {
  /** Puts it on the offline renderer's canvas. */
  show(): void;
  readNv12(): ReadBack<Nv12>;
  /** 16 bits a channel. */
  readRgba(): ReadBack<Uint16Array<ArrayBuffer>>;
}

/** Draws frames off the screen, however long each takes, with either engine. */
export interface OfflineRenderer {
  readonly canvas: OffscreenCanvas;
  /** Whether it heeds an exposure's tile. */
  readonly drawsTiles: boolean;
  /** For the titles of the frames to come. */
  use(titleAssets: TitleAssets): void;
  /** The CPU engine takes every sample of every frame, whatever the plan allows. */
  draw(
    composition: Composition,
    size: Size,
    plan: (side: ShotState) => RenderRequest,
    signal?: AbortSignal,
  ): Promise<Frame>;
  assertFits(size: Size): void;
  /** Throws if what was last taken from the canvas may be blank. */
  assertAlive(): void;
  dispose(): void;
}

export function gpuOfflineRenderer(): OfflineRenderer {
  const canvas = new OffscreenCanvas(1, 1);
  const gpu = new Gpu(canvas);
  const renderer = new Renderer(gpu);
  const reader = new Nv12Reader(gpu);
  const rgbaReader = new RgbaReader(gpu);
  const frameOf = (picture: DeferredPass): Frame => ({
    show: () => showPass(gpu, picture),
    readNv12: () => reader.read(picture),
    readRgba: () => rgbaReader.read(picture),
  });
  return {
    canvas,
    drawsTiles: true,
    use(titleAssets) {
      renderer.titleAssets = titleAssets;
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

export function cpuOfflineRenderer(): OfflineRenderer {
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext("2d", {
    alpha: false,
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  const engine = startWebEngine();
  const rasteriser = new TitleRasteriser();
  let titleAssets = NO_TITLE_ASSETS;
  return {
    canvas,
    drawsTiles: false,
    use(given) {
      titleAssets = given;
    },
    async draw(composition, size, plan, signal) {
      const image = await renderShots(engine, composition, plan, signal);
      showImage(context, image, composition.titles, rasteriser, titleAssets);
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
export function bestOfflineRenderer(): OfflineRenderer {
  try {
    return gpuOfflineRenderer();
  } catch (error) {
    if (error instanceof NoWebGl2) return cpuOfflineRenderer();
    throw error;
  }
}
