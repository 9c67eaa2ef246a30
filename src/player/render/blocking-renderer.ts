import { type DeferredPass, drawPass } from "../../gpu/iterate/deferred-pass.ts";
import type { Renderer } from "../../gpu/renderer.ts";
import type { Size } from "../../math/geometry.ts";
import type { ZoomImage } from "../../passes/zoom/zoom-image.ts";
import type { DynamicResolution } from "../pacing/dynamic-resolution.ts";
import type { LiveZoomImages } from "../zoom/live-zoom-images.ts";
import type { BackgroundSlicer, ResumeWork } from "./background-slicer.ts";
import type { RealTimeLimits } from "./limits.ts";
import { type RealTimeFrame, renderRealTimeFrame, titleSizeFor } from "./real-time-frame.ts";

/** The parts of the real-time renderer that precalculation works on. */
export interface RendererParts {
  readonly renderer: Renderer;
  readonly limits: RealTimeLimits;
  readonly resolution: DynamicResolution;
  readonly background: BackgroundSlicer;
  readonly zoomImages: LiveZoomImages;
}

/**
 * Work that pauses to let the page respond, or yields a promise to wait for another thread. It yields "canvas-dirty"
 * after drawing a hidden frame: one that is on the canvas, but must not be seen.
 */
export type PrecalculationWork<Result = void> = Generator<Promise<unknown> | "canvas-dirty" | undefined, Result, void>;

/** Milliseconds between two pauses of precalculation. */
export const SLICE_TIME = 30;

/** Draws frames and zoom images, and waits for the GPU so as to time them. It blocks, so it runs only before a show. */
export class BlockingRenderer {
  /** The canvas in device pixels. */
  readonly fullSize: Size;
  readonly #parts: RendererParts;

  constructor(parts: RendererParts, fullSize: Size) {
    this.#parts = parts;
    this.fullSize = fullSize;
  }

  /** Issues all but a real-time frame's last pass. By default, the titles have the size that they would have in playback. */
  render(realTimeFrame: RealTimeFrame, size: Size, titleSize?: Size): DeferredPass {
    const { renderer, limits } = this.#parts;
    return renderRealTimeFrame(
      renderer,
      realTimeFrame,
      size,
      titleSize ?? titleSizeFor(size, this.fullSize, limits.titlePixels),
    );
  }

  /**
   * Draws a hidden frame, and returns the milliseconds that it took. The frame goes to the canvas itself, since a driver
   * compiles a program again for a target of another format.
   */
  timeFrame(realTimeFrame: RealTimeFrame, size: Size, titleSize?: Size): number {
    const { gpu } = this.#parts.renderer;
    gpu.screen(this.fullSize);
    return gpu.time(() => {
      const pass = this.render(realTimeFrame, size, titleSize);
      drawPass(gpu, pass, "rgba", { framebuffer: null, size: pass.size });
    });
  }

  /** Computes a temporary zoom image, and returns the milliseconds that it took. */
  *timeImage(zoomImage: ZoomImage): PrecalculationWork<number> {
    const work = this.#parts.zoomImages.computeTemporary(zoomImage);
    try {
      return yield* this.runToEnd(() => work.next().value ?? undefined);
    } finally {
      work.return();
    }
  }

  /** Issues slices until the work is done. Returns their milliseconds, without the waits for other threads. */
  *runToEnd(resume: ResumeWork): PrecalculationWork<number> {
    const { background, zoomImages } = this.#parts;
    let total = 0;
    for (;;) {
      const began = performance.now();
      const pause = background.runAndWait(SLICE_TIME, resume);
      const taken = performance.now() - began;
      total += taken;
      zoomImages.charge(taken);
      if (pause === undefined) return total;
      yield pause instanceof Promise ? pause : undefined;
    }
  }
}
