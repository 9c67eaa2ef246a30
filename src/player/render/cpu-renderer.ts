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

/** Any shorter period would leave too few pixels to see. */
const LIMITS = { period: 60, locksToDisplay: false, minPixels: 96 * 54, initialPixels: 240 * 135, utilisation: 0.86 };
/** The samples of each pass over a resting picture. */
const REFINEMENTS = [1, 4];

interface Attempt {
  readonly composition: Composition;
  readonly size: Size;
  /** Refining passes begun; 0 for a draft. */
  readonly pass: number;
  readonly draft?: PacedFrame;
  readonly cancel: AbortController;
  isDone: boolean;
}

/** Paints with the CPU engine, for a browser that has no WebGL2. */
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
  #latest: Attempt | undefined;
  #failure: unknown;
  /** The last picture, and its scene. */
  #last: { readonly scene: Scene; readonly image: OffscreenCanvas } | undefined;

  constructor(context: CanvasRenderingContext2D, onShown: () => void) {
    this.#context = context;
    this.#onShown = onShown;
  }

  get isRefined(): boolean {
    return this.#latest?.pass === REFINEMENTS.length && this.#latest.isDone;
  }

  /** A shader is translated in a few milliseconds, off this thread. */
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
    if (latest?.composition !== composition) this.#follow(composition.scene);
    if (latest?.composition === composition && sameSize(latest.size, size)) {
      const samples = REFINEMENTS[latest.pass];
      if (latest.isDone && samples) this.#begin({ composition, size, pass: latest.pass + 1 }, size, samples);
    } else if (!latest || latest.isDone || latest.pass > 0) {
      if (latest?.draft) this.#resolution.complete(latest.draft, now);
      else this.#resolution.noteRest();
      const draft = this.#resolution.begin(now, { shots: [composition.scene.formula], fullSize: size });
      this.scale = draft.size.width / size.width;
      this.#begin({ composition, size, pass: 0, draft }, draft.size, 1);
    }
  }

  #begin(request: Omit<Attempt, "cancel" | "isDone">, size: Size, samples: number): void {
    this.#latest?.cancel.abort();
    const attempt = { ...request, cancel: new AbortController(), isDone: false };
    const { signal } = attempt.cancel;
    this.#latest = attempt;
    const frame = frameRequestOf(request.composition, size, (shot) => renderRequestOf(shot, size, samples));
    // A show plays without what this engine would refuse in a recording.
    this.#cpu
      .render({ ...frame, shots: drawableOnCpu(frame.shots) }, signal)
      .then((image) => signal.aborted || this.#show(image, request.composition))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#failure = error;
      })
      .finally(() => {
        attempt.isDone = true;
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
    this.#last = { scene, image };
    Object.assign(this.#context.canvas, { width, height });
    this.#context.drawImage(image, 0, 0);
    this.#onShown();
  }

  /** Moves the last picture with the camera, until the next is ready. */
  #follow(scene: Scene): void {
    if (!this.#last) return;
    const { image } = this.#last;
    const { middle, right, down } = overlay({ scene: this.#last.scene, size: image }, { scene, size: image });
    this.#context.setTransform(...right, ...down, image.width / 2 + middle[0], image.height / 2 + middle[1]);
    this.#context.drawImage(image, -image.width / 2, -image.height / 2);
  }
}
