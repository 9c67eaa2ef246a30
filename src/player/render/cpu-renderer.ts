import { showImage } from "../../cpu/canvas.ts";
import type { Image } from "../../cpu/engine.ts";
import { drawableOnCpu } from "../../cpu/engine.ts";
import { startWebEngine } from "../../cpu/web-engine.ts";
import { type Size, sameSize } from "../../math/geometry.ts";
import { frameRequestOf, renderRequestOf } from "../../passes/render-request.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Composition } from "../../timeline/evaluate/composition.ts";
import { NO_TITLE_ASSETS } from "../../titles/assets.ts";
import { TitleRasteriser } from "../../titles/rasteriser.ts";
import { DynamicResolution, type PacedFrame } from "../pacing/dynamic-resolution.ts";
import type { RealTimeRenderer } from "./real-time-renderer.ts";

/** The period is in milliseconds. A shorter period would leave the CPU time for too few pixels. */
const LIMITS = { period: 60, locksToDisplay: false, minPixels: 96 * 54, initialPixels: 240 * 135, utilisation: 0.86 };
/** The samples per pixel of each pass that refines a paused picture. */
const REFINEMENT_SAMPLES = [1, 4];

/** A frame that has been sent to the CPU engine. */
interface PendingFrame {
  readonly composition: Composition;
  readonly size: Size;
  /** The number of the refinement pass, from 1. A real-time frame has 0. */
  readonly pass: number;
  readonly pacedFrame?: PacedFrame;
  readonly cancel: AbortController;
  isDone: boolean;
}

/** The real-time renderer for a browser that has no WebGL2. It draws with the CPU engine, on a 2D canvas. */
export class CpuRealTimeRenderer implements RealTimeRenderer {
  readonly engine = "cpu";
  readonly isLost = false;
  readonly #context: CanvasRenderingContext2D;
  readonly #cpu = startWebEngine();
  readonly #resolution = new DynamicResolution(LIMITS);
  readonly #onShown: () => void;
  readonly #rasteriser = new TitleRasteriser();
  titleAssets = NO_TITLE_ASSETS;
  outputSettings: RealTimeRenderer["outputSettings"];
  scale = 1;
  #latest: PendingFrame | undefined;
  /** An error from the engine, which the next tick throws. */
  #failure: unknown;
  /** The last image that was shown, and its scene. */
  #lastShown: { readonly scene: Scene; readonly image: OffscreenCanvas } | undefined;

  constructor(context: CanvasRenderingContext2D, onShown: () => void) {
    this.#context = context;
    this.#onShown = onShown;
  }

  get isRefined(): boolean {
    return this.#latest?.pass === REFINEMENT_SAMPLES.length && this.#latest.isDone;
  }

  /** There is nothing to prepare: the engine translates a shader in a few milliseconds, off this thread. */
  prepare(): void {}

  get warmUpQueue(): RealTimeRenderer["warmUpQueue"] {
    return [];
  }

  dispose(): void {
    this.#cpu.stop();
  }

  isReadyFor(): boolean {
    return true;
  }

  tick(now: number, composition: Composition, size: Size): void {
    const latest = this.#latest;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
    this.#resolution.pacer.noteTick(now);
    if (latest?.composition !== composition) this.#reproject(composition.scene);
    if (latest?.composition === composition && sameSize(latest.size, size)) {
      const samples = REFINEMENT_SAMPLES[latest.pass];
      if (latest.isDone && samples) this.#begin({ composition, size, pass: latest.pass + 1 }, size, samples);
    } else if (!latest || latest.isDone || latest.pass > 0) {
      if (latest?.pacedFrame) this.#resolution.complete(latest.pacedFrame, now);
      else this.#resolution.noteRest();
      const pacedFrame = this.#resolution.begin(now, { shots: [composition.scene.formula], fullSize: size });
      this.scale = pacedFrame.size.width / size.width;
      this.#begin({ composition, size, pass: 0, pacedFrame }, pacedFrame.size, 1);
    }
  }

  #begin(request: Omit<PendingFrame, "cancel" | "isDone">, size: Size, samples: number): void {
    this.#latest?.cancel.abort();
    const pending = { ...request, cancel: new AbortController(), isDone: false };
    const { signal } = pending.cancel;
    this.#latest = pending;
    const frame = frameRequestOf(request.composition, size, (shot) => renderRequestOf(shot, size, samples));
    // Playback leaves out the features that this engine lacks, where an offline render would fail.
    this.#cpu
      .render({ ...frame, shots: drawableOnCpu(frame.shots) }, signal)
      .then((image) => signal.aborted || this.#show(image, request.composition))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#failure = error;
      })
      .finally(() => {
        pending.isDone = true;
      });
  }

  #show(pixels: Image, { scene, titles }: Composition): void {
    const { width, height } = pixels;
    const image = new OffscreenCanvas(width, height);
    showImage(
      image.getContext("2d") as OffscreenCanvasRenderingContext2D,
      pixels,
      titles,
      this.#rasteriser,
      this.titleAssets,
    );
    this.#lastShown = { scene, image };
    Object.assign(this.#context.canvas, { width, height });
    this.#context.drawImage(image, 0, 0);
    this.#onShown();
  }

  /** Moves the last image with the camera, until the next image is ready. */
  #reproject(scene: Scene): void {
    if (!this.#lastShown) return;
    const { image } = this.#lastShown;
    const { middle, right, down } = overlay({ scene: this.#lastShown.scene, size: image }, { scene, size: image });
    this.#context.setTransform(...right, ...down, image.width / 2 + middle[0], image.height / 2 + middle[1]);
    this.#context.drawImage(image, -image.width / 2, -image.height / 2);
  }
}
