import { type Size, sameSize } from "../math/geometry.ts";
import { Gpu } from "../render/gpu.ts";
import { type Picture, showPicture } from "../render/picture.ts";
import { Renderer } from "../render/renderer.ts";
import { Fence, runAtOnce, type Work } from "../render/work.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { Governor } from "./governor.ts";
import type { Painter } from "./painter.ts";

/** Milliseconds between frames: just under 60 a second on a GPU, and safely over 30 without. */
const FRAME_BUDGET = { gpu: 20, software: 29 };
/** Steps in one draw: small enough that refining never holds up the next input for long. */
const DRAW_STEPS = { gpu: 2 ** 31, software: 2 ** 28 };
/** A fence is seen to pass a frame late, so one more frame is let through than is wanted. */
const FRAMES_IN_FLIGHT = 2;
const REST_BEFORE_REFINING = 150;
const REFINED_SAMPLES = 16;

export class GpuPainter implements Painter {
  readonly engine = "gpu";
  readonly #gpu: Gpu;
  readonly #renderer: Renderer;
  readonly #governor: Governor;
  readonly #onShown: () => void;
  #fences: Fence[] = [];
  #shown: { readonly scene: Scene; readonly size: Size; readonly at: number } | undefined;
  #refining: Work<Picture> | undefined;
  #lastTick = 0;
  #wasMoving = false;

  constructor(canvas: HTMLCanvasElement, onShown: () => void) {
    this.#gpu = new Gpu(canvas);
    const kind = this.#gpu.isSoftware ? "software" : "gpu";
    this.#renderer = new Renderer(this.#gpu, { drawSteps: DRAW_STEPS[kind] });
    this.#governor = new Governor(FRAME_BUDGET[kind]);
    this.#onShown = onShown;
  }

  get isLost(): boolean {
    return this.#gpu.gl.isContextLost();
  }

  get isRefined(): boolean {
    return this.#shown !== undefined && this.#refining === undefined;
  }

  prepare(timeline: Timeline): void {
    this.#renderer.prepare(timeline);
  }

  tick(now: number, scene: Scene, size: Size): void {
    this.#governor.noteTick(now - this.#lastTick);
    this.#lastTick = now;
    this.#fences = this.#fences.filter((fence) => !fence.passed);
    const shown = this.#shown;
    if (shown?.scene === scene && sameSize(shown.size, size)) {
      this.#wasMoving = false;
      if (this.#fences.length === 0 && now - shown.at > REST_BEFORE_REFINING) this.#refine();
    } else if (this.#fences.length < FRAMES_IN_FLIGHT) {
      if (shown && this.#wasMoving) this.#governor.noteFrame(now - shown.at);
      this.#wasMoving = true;
      this.#draft(scene, size);
      this.#shown = { scene, size, at: now };
    }
  }

  #draft(scene: Scene, fullSize: Size): void {
    this.#refining?.return(undefined as never);
    const size = this.#gpu.largestWithin(fullSize);
    const quality = this.#governor.qualityFor(size);
    this.#show(runAtOnce(this.#renderer.render(scene, quality.size, quality.samples), this.#gpu));
    this.#fences.push(new Fence(this.#gpu));
    // A picture with fewer samples than the draft would be a step back.
    let samples = 0;
    this.#refining = this.#renderer.render(scene, size, REFINED_SAMPLES, (soFar) => {
      if (++samples >= quality.samples) this.#show(soFar);
    });
  }

  #refine(): void {
    const slice = this.#refining?.next();
    if (!slice) return;
    if (slice.done) {
      this.#refining = undefined;
      this.#show(slice.value);
    }
    this.#fences.push(new Fence(this.#gpu));
  }

  #show(picture: Picture): void {
    showPicture(this.#gpu, picture);
    this.#onShown();
  }
}
