import { showImage } from "../../cpu/canvas.ts";
import type { Image } from "../../cpu/engine.ts";
import { assertCpuFits } from "../../cpu/engine.ts";
import { toNv12 } from "../../cpu/nv12.ts";
import { startWebEngine } from "../../cpu/web-engine.ts";
import { Gpu, NoWebGl2 } from "../../gpu/gl/gpu.ts";
import { runPaced } from "../../gpu/gl/work.ts";
import { type DeferredPass, showPass } from "../../gpu/iterate/deferred-pass.ts";
import { Nv12Reader } from "../../gpu/read-back/nv12-reader.ts";
import type { ReadBack } from "../../gpu/read-back/pack-buffers.ts";
import { RgbaReader } from "../../gpu/read-back/rgba-reader.ts";
import { Renderer } from "../../gpu/renderer.ts";
import type { Size } from "../../math/geometry.ts";
import type { Nv12 } from "../../passes/output.ts";
import type { FrameRequest } from "../../passes/render-request.ts";
import { topLeafOf } from "../../timeline/model/picture-tree.ts";
import { NO_TITLE_ASSETS, type TitleAssets } from "../../titles/assets.ts";
import { prepareSvgTitles, TitleRasteriser } from "../../titles/rasteriser.ts";

/**
 * A finished frame. Show it, or begin to read it, before the next is drawn. A read that has begun may be awaited later.
 */
export interface Frame {
  /** Puts the frame on the offline renderer's canvas. */
  show(): void;
  readNv12(): ReadBack<Nv12>;
  /** Reads 16 bits per channel. */
  readRgba(): ReadBack<Uint16Array<ArrayBuffer>>;
}

/** Draws frames off the screen, however long each takes, on the GPU or on the CPU. */
export interface OfflineRenderer {
  readonly canvas: OffscreenCanvas;
  /** Whether `draw` obeys the `tile` of a render request. */
  readonly drawsTiles: boolean;
  /** Sets the fonts and images for the titles of later frames. */
  setTitleAssets(titleAssets: TitleAssets): void;
  /** The CPU engine takes every sample of every pixel, even where a render request allows fewer. */
  draw(request: FrameRequest, signal?: AbortSignal): Promise<Frame>;
  assertFits(size: Size): void;
  /** Throws if the GPU's context is lost, in which case the last image taken from the canvas may be blank. */
  assertAlive(): void;
  dispose(): void;
}

export function gpuOfflineRenderer(): OfflineRenderer {
  const canvas = new OffscreenCanvas(1, 1);
  const gpu = new Gpu(canvas);
  const renderer = new Renderer(gpu);
  const nv12Reader = new Nv12Reader(gpu);
  const rgbaReader = new RgbaReader(gpu);
  const frameOf = (pass: DeferredPass): Frame => ({
    show: () => showPass(gpu, pass),
    readNv12: () => nv12Reader.read(pass),
    readRgba: () => rgbaReader.read(pass),
  });
  return {
    canvas,
    drawsTiles: true,
    setTitleAssets(titleAssets) {
      renderer.titleAssets = titleAssets;
    },
    async draw(request, signal) {
      await prepareSvgTitles(request.titles, request.size, renderer.titleAssets, topLeafOf(request.shots).tile);
      return frameOf(await runPaced(renderer.frame(request), gpu, signal));
    },
    assertFits: (size) => gpu.assertFits(size),
    assertAlive: () => gpu.assertAlive(),
    dispose: () => gpu.dispose(),
  };
}

function alreadyRead<Pixels>(pixels: Pixels): ReadBack<Pixels> {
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
    setTitleAssets(assets) {
      titleAssets = assets;
    },
    async draw(request, signal) {
      const { size, titles } = request;
      const image = await engine.render(request, signal);
      await prepareSvgTitles(titles, size, titleAssets);
      showImage(context, image, titles, rasteriser, titleAssets);
      const read = (): Image["bytes"] => context.getImageData(0, 0, size.width, size.height).data;
      return {
        // The frame is on the canvas already.
        show: () => undefined,
        readNv12: () => alreadyRead(toNv12({ ...size, bytes: read() })),
        readRgba: () => alreadyRead(new Uint16Array(read()).map((byte) => 257 * byte)),
      };
    },
    assertFits: assertCpuFits,
    // The CPU engine has no context to lose.
    assertAlive: () => undefined,
    dispose: () => engine.stop(),
  };
}

/** Uses the GPU if the browser has WebGL2, and otherwise calls `onFallback` and uses the CPU. */
export function bestOfflineRenderer(onFallback?: () => void): OfflineRenderer {
  try {
    return gpuOfflineRenderer();
  } catch (error) {
    if (!(error instanceof NoWebGl2)) throw error;
    onFallback?.();
    return cpuOfflineRenderer();
  }
}
