import { assertCpuFits, type Image } from "../cpu/engine.ts";
import { toNv12 } from "../cpu/nv12.ts";
import { startWebEngine } from "../cpu/web-engine.ts";
import type { Size } from "../math/geometry.ts";
import type { Exposure } from "../render/exposure.ts";
import { Gpu, NoWebGl2 } from "../render/gpu.ts";
import { type Nv12, Nv12Reader } from "../render/nv12-reader.ts";
import { type Picture, showPicture } from "../render/picture.ts";
import { Renderer } from "../render/renderer.ts";
import type { Sources } from "../render/reuse/keyframe.ts";
import { runPaced } from "../render/work.ts";

/** A finished frame, which can be had until its easel begins another. */
export interface Frame {
  /** Puts it on the easel's canvas. */
  show(): void;
  readNv12(): Nv12;
}

/** Draws frames off the screen, however long each takes, with either engine. */
export interface Easel {
  readonly canvas: OffscreenCanvas;
  /** The CPU engine iterates every frame, and makes no use of `sources`. */
  draw(exposure: Exposure, signal?: AbortSignal, sources?: Sources): Promise<Frame>;
  assertFits(size: Size): void;
  /** Throws if what was last taken from the canvas may be blank. */
  assertAlive(): void;
  dispose(): void;
}

export function gpuEasel(): Easel {
  const canvas = new OffscreenCanvas(1, 1);
  const gpu = new Gpu(canvas);
  const [renderer, reader] = [new Renderer(gpu), new Nv12Reader(gpu)];
  const frameOf = (picture: Picture): Frame => ({
    show: () => showPicture(gpu, picture),
    readNv12: () => reader.read(picture),
  });
  return {
    canvas,
    draw: async (exposure, signal, sources) => frameOf(await runPaced(renderer.expose(exposure, sources), gpu, signal)),
    assertFits: (size) => gpu.assertFits(size),
    assertAlive: () => gpu.assertAlive(),
    dispose: () => gpu.dispose(),
  };
}

export function cpuEasel(): Easel {
  const canvas = new OffscreenCanvas(1, 1);
  const engine = startWebEngine();
  const frameOf = (image: Image): Frame => ({
    show() {
      const { bytes, width, height } = image;
      Object.assign(canvas, { width, height });
      canvas.getContext("2d", { alpha: false })?.putImageData(new ImageData(bytes, width, height), 0, 0);
    },
    readNv12: () => toNv12(image),
  });
  return {
    canvas,
    draw: async (exposure, signal) => frameOf(await engine.render(exposure, signal)),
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
