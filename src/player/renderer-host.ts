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
}

/** Owns a canvas's renderer: the GPU's, or the CPU's without WebGL2. It replaces the renderer after a context loss. */
export class RendererHost {
  readonly #orbits = newOrbitThread();
  readonly #listening = new AbortController();
  #renderer: RealTimeRenderer | undefined;

  constructor(canvas: HTMLCanvasElement, { onShown, onRestored }: RendererCallbacks) {
    this.#renderer = this.#create(canvas, onShown);
    const onContextLost = (event: Event): void => {
      // The browser restores a context only if this event's default is prevented.
      event.preventDefault();
      this.#renderer = undefined;
    };
    const onContextRestored = (): void => {
      this.#renderer = this.#create(canvas, onShown);
      onRestored();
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
