import type { Image } from "../cpu/engine.ts";
import { startWebEngine } from "../cpu/web-engine.ts";
import { type Size, sameSize } from "../math/geometry.ts";
import { overlay } from "../scene/overlay.ts";
import type { Scene } from "../scene/parameters.ts";
import { Governor } from "./governor.ts";
import type { Painter } from "./painter.ts";

/** Milliseconds between frames. Any shorter would leave too few pixels to see. */
const FRAME_BUDGET = 60;
/** The samples of each pass over a resting picture. */
const REFINEMENTS = [1, 4];

interface Attempt {
  readonly scene: Scene;
  readonly size: Size;
  readonly at: number;
  /** Refining passes begun; 0 for a draft. */
  readonly pass: number;
  readonly cancel: AbortController;
  isDone: boolean;
}

/** Paints with the CPU engine, for a browser that has no WebGL2. */
export class CpuPainter implements Painter {
  readonly engine = "cpu";
  readonly isLost = false;
  readonly #context: CanvasRenderingContext2D;
  readonly #cpu = startWebEngine();
  readonly #governor = new Governor(FRAME_BUDGET);
  readonly #onShown: () => void;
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

  tick(now: number, scene: Scene, size: Size): void {
    const [latest, failure] = [this.#latest, this.#failure];
    this.#failure = undefined;
    if (failure) throw failure;
    if (latest?.scene !== scene) this.#follow(scene);
    if (latest?.scene === scene && sameSize(latest.size, size)) {
      const samples = REFINEMENTS[latest.pass];
      if (latest.isDone && samples) this.#begin({ scene, size, at: now, pass: latest.pass + 1 }, size, samples);
    } else if (!latest || latest.isDone || latest.pass > 0) {
      if (latest?.pass === 0) this.#governor.noteFrame(now - latest.at);
      const quality = this.#governor.qualityFor(size);
      this.#begin({ scene, size, at: now, pass: 0 }, quality.size, 1);
    }
  }

  #begin(request: Omit<Attempt, "cancel" | "isDone">, size: Size, samples: number): void {
    this.#latest?.cancel.abort();
    const attempt = { ...request, cancel: new AbortController(), isDone: false };
    const { signal } = attempt.cancel;
    this.#latest = attempt;
    this.#cpu
      .render({ scene: request.scene, size, samples }, signal)
      .then((image) => signal.aborted || this.#show(image, request.scene))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#failure = error;
      })
      .finally(() => {
        attempt.isDone = true;
      });
  }

  #show({ bytes, width, height }: Image, scene: Scene): void {
    const image = new OffscreenCanvas(width, height);
    image.getContext("2d")?.putImageData(new ImageData(bytes, width, height), 0, 0);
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
