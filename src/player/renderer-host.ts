import { Failure } from "../base/failure.ts";
import { NoWebGl2 } from "../gpu/gl/gpu.ts";
import { CpuRealTimeRenderer } from "./render/cpu-renderer.ts";
import { GpuRealTimeRenderer } from "./render/gpu-renderer.ts";
import { newOrbitThread } from "./render/live-references.ts";
import type { RealTimeRenderer } from "./render/real-time-renderer.ts";

export interface RendererCallbacks {
  /** Called when a picture has reached the canvas. */
  onShown(): void;
  /** Called when a lost WebGL context is back, with a new renderer that has compiled no shaders yet. */
  onRestored(): void;
  /** Called when a lost context stays lost, or cannot be used once it is back. */
  onFailure(error: unknown): void;
}

/** Browsers restore a context within a second or two, or never. */
const RESTORE_MILLISECONDS = 4000;

const lostForGood = (): Failure =>
  new Failure("The graphics driver was reset or ran out of memory, and the browser has not given the picture back.", {
    remedy: "Save your work and reload the page. If it happens again, use a smaller window or fewer iterations.",
  });

/** Owns a canvas's renderer: the GPU's, or the CPU's without WebGL2. It replaces the renderer after a context loss. */
export class RendererHost {
  readonly #orbits = newOrbitThread();
  readonly #listening = new AbortController();
  #renderer: RealTimeRenderer | undefined;
  #restoreTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(canvas: HTMLCanvasElement, { onShown, onRestored, onFailure }: RendererCallbacks) {
    this.#renderer = this.#create(canvas, onShown);
    const onContextLost = (event: Event): void => {
      // The browser restores a context only if this event's default is prevented.
      event.preventDefault();
      this.#renderer = undefined;
      this.#restoreTimer = setTimeout(() => onFailure(lostForGood()), RESTORE_MILLISECONDS);
    };
    const onContextRestored = (): void => {
      clearTimeout(this.#restoreTimer);
      try {
        this.#renderer = this.#create(canvas, onShown);
        onRestored();
      } catch (error) {
        onFailure(error);
      }
    };
    const { signal } = this.#listening;
    canvas.addEventListener("webglcontextlost", onContextLost, { signal });
    canvas.addEventListener("webglcontextrestored", onContextRestored, { signal });
  }

  /** Undefined while the WebGL context is lost. */
  get renderer(): RealTimeRenderer | undefined {
    return this.#renderer;
  }

  dispose(): void {
    this.#listening.abort();
    clearTimeout(this.#restoreTimer);
    this.#orbits.stop();
    this.#renderer?.dispose();
  }

  #create(canvas: HTMLCanvasElement, onShown: () => void): RealTimeRenderer {
    try {
      return new GpuRealTimeRenderer(canvas, this.#orbits, onShown);
    } catch (error) {
      const context = error instanceof NoWebGl2 && canvas.getContext("2d", { alpha: false });
      if (context) return new CpuRealTimeRenderer(context, onShown);
      throw error;
    }
  }
}
