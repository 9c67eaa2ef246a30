import { type Size, sameSize, scaleSize } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { type Exposure, exposureOf } from "../render/exposure.ts";
import { Gpu } from "../render/gpu.ts";
import { isSlow } from "../render/iterate-pass.ts";
import { Limiter } from "../render/limiter.ts";
import { type Picture, showPicture } from "../render/picture.ts";
import { Rehearsal } from "../render/rehearsal.ts";
import { Renderer } from "../render/renderer.ts";
import { type Keyframe, pixelsOf } from "../render/reuse/keyframe.ts";
import type { Artwork } from "../render/stage/artwork.ts";
import { Fence, runAtOnce, type Work } from "../render/work.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Composition, Side } from "../timeline/composition.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { Governor } from "./governor.ts";
import { LiveKeyframes } from "./live-keyframes.ts";
import { liveReferences, type OrbitThread } from "./orbit-thread.ts";
import type { Outlet, Painter, Playhead } from "./painter.ts";

interface Budget {
  /** Milliseconds between frames: just under 60 a second on a GPU, and safely over 30 without. */
  readonly frame: number;
  /** Steps in one draw: few enough that it never holds up the next frame for long. */
  readonly drawSteps: number;
  /** The most pixels in a frame that is resampled from keyframes or has titles, and in a keyframe. */
  readonly resampledPixels: number;
  readonly keyframePixels: number;
  /** Samples a pixel for a timeline that is launched for the first time. */
  readonly cautiousEffort: number;
}

const BUDGETS: Record<"gpu" | "software", Budget> = {
  gpu: { frame: 20, drawSteps: 2 ** 31, resampledPixels: 3840 * 2160, keyframePixels: 2 ** 23, cautiousEffort: 1 },
  software: {
    frame: 29,
    drawSteps: 2 ** 28,
    resampledPixels: 640 * 360,
    keyframePixels: 2 ** 18,
    cautiousEffort: 1 / 10,
  },
};
/** How far the slices of slow work may shrink and grow, as what they really cost shows in the frame rate. */
const PACE_RANGE = [1 / 8, 16] as const;
/** A fence is seen to pass a frame late, so one more frame is let through than is wanted. */
const FRAMES_IN_FLIGHT = 2;
const REST_BEFORE_REFINING = 150;
const REFINED_SAMPLES = 16;

const larger = (a: Size, b: Size): Size => (a.width > b.width ? a : b);

interface Shown {
  readonly composition: Composition;
  readonly size: Size;
  readonly at: number;
  readonly keyframe: Keyframe | undefined;
}

/**
 * A scene that is quick to iterate is drawn anew in every frame. A slow one is resampled from keyframes, so it moves at
 * once, while better keyframes are computed between the frames.
 */
export class GpuPainter implements Painter {
  readonly engine = "gpu";
  readonly unrehearsed: Timeline[] = [];
  outlet: Outlet | undefined;
  scale = 1;
  readonly #gpu: Gpu;
  readonly #budget: Budget;
  readonly #renderer: Renderer;
  readonly #governor: Governor;
  readonly #keyframes: LiveKeyframes;
  readonly #onShown: () => void;
  #limiter: Limiter | undefined;
  #rehearsal: Rehearsal | undefined;
  #rehearsing: Work | undefined;
  #fences: Fence[] = [];
  #shown: Shown | undefined;
  #refining: Work<Picture> | undefined;
  #isRefined = false;
  #lastTick = 0;
  #wasMoving = false;
  #pace = 1;
  #isSlicing = false;
  #lastSlice: number | undefined;

  constructor(canvas: HTMLCanvasElement, orbits: OrbitThread, onShown: () => void) {
    this.#gpu = new Gpu(canvas);
    this.#budget = BUDGETS[this.#gpu.isSoftware ? "software" : "gpu"];
    const drawSteps = (): number => this.#budget.drawSteps * (this.#isSlicing ? this.#pace : 1);
    this.#renderer = new Renderer(this.#gpu, { drawSteps, references: liveReferences(orbits) });
    this.#governor = new Governor(this.#budget.frame);
    this.#keyframes = new LiveKeyframes(this.#renderer.keyframes, this.#budget.keyframePixels);
    this.#onShown = onShown;
  }

  get isLost(): boolean {
    return this.#gpu.gl.isContextLost();
  }

  get isRefined(): boolean {
    return this.#isRefined;
  }

  set artwork(artwork: Artwork) {
    this.#renderer.artwork = artwork;
  }

  prepare(timeline: Timeline): void {
    this.#renderer.prepare(timeline);
  }

  /** The context is left to the canvas, which may be given another player. */
  dispose(): void {
    this.#refining?.return(undefined as never);
  }

  isReadyFor(scene: Scene, size: Size): boolean {
    return this.#gpu.hasCompiled(this.#renderer.shadersOf(scene, size));
  }

  tick(now: number, composition: Composition, fullSize: Size, playhead?: Playhead): void {
    this.#governor.noteTick(now - this.#lastTick, 1000 / (this.outlet?.fps ?? Infinity));
    this.#lastTick = now;
    if (this.outlet) this.#governor.show(this.outlet.sources, this.#budget.cautiousEffort);
    this.#fences = this.#fences.filter((fence) => !fence.passed);
    const [shown, size] = [this.#shown, this.#gpu.largestWithin(fullSize)];
    const isCurrent =
      shown?.composition === composition && sameSize(shown.size, size) && shown.keyframe === this.#keyframes.newest;
    if (isCurrent) this.#wasMoving = false;
    else this.#isRefined = false;
    if (this.#fences.length >= FRAMES_IN_FLIGHT) return;

    if (!isCurrent) this.#draft(now, composition, size);
    const mayRefine = isCurrent && now - shown.at > REST_BEFORE_REFINING;
    // Keyframes are made for one shot at a time: the later, unless only the one that is leaving needs them.
    const { leaving } = composition;
    const lingers = leaving && isSlow(leaving.scene, size) && !isSlow(composition.scene, size);
    const [{ scene }, ahead] = lingers
      ? [leaving, playhead && (playhead.leaving ?? { ...playhead, timeline: leaving.strand })]
      : [composition, playhead];
    const isWorking = this.#paced(
      now,
      () => this.#keyframes.advance(now, scene, size, ahead) || (mayRefine && this.#refine()),
    );
    if (this.#rehearse(size) || !isCurrent || isWorking) this.#fences.push(new Fence(this.#gpu));
  }

  #rehearse(size: Size): boolean {
    const [timeline] = this.unrehearsed;
    if (!timeline) return false;
    this.#rehearsal ??= new Rehearsal(this.#gpu);
    const work = this.#rehearsing ?? this.#rehearsal.of(timeline, size);
    // Whether it ends or throws, it is not resumed.
    this.#rehearsing = undefined;
    this.unrehearsed.shift();
    if (!work.next().done) {
      this.#rehearsing = work;
      this.unrehearsed.unshift(timeline);
    }
    // The time that it takes says nothing about the show.
    this.#wasMoving = false;
    return true;
  }

  #draft(now: number, composition: Composition, size: Size): void {
    this.#refining?.return(undefined as never);
    const before = this.#shown;
    this.#shown = { composition, size, at: now, keyframe: this.#keyframes.newest };
    const quality = this.#governor.qualityFor(size);
    const isQuick = !isSlow(composition.scene, size);
    if (isQuick && before && this.#wasMoving) this.#governor.noteFrame(now - before.at);
    this.#wasMoving = isQuick;

    // More would take programs that were not rehearsed, and a software renderer is slow to finish those.
    const samplesAllowed = this.outlet && this.#gpu.isSoftware ? 1 : quality.samples;
    const draftOf = (side: Side): Exposure | undefined => {
      if (!isSlow(side.scene, size)) return exposureOf(side, quality.size, samplesAllowed);
      const sources = this.#keyframes.sourcesFor(side.scene, size);
      return sources && { scene: side.scene, size: this.#affordable(size), samples: 1, sources };
    };
    const { leaving } = composition;
    const [own, other] = [draftOf(composition), leaving && draftOf(leaving)];
    // A deep shot that has no keyframe yet leaves the picture to the other.
    const [first, second = first] = [own, other].filter((draft) => draft !== undefined);
    if (first && second) {
      this.scale = first.size.width / size.width;
      const drawn = own && other ? composition : { ...composition, leaving: undefined };
      this.#show(
        runAtOnce(
          this.#renderer.frame(drawn, larger(first.size, this.#affordable(size)), (side) =>
            side === drawn ? first : second,
          ),
          this.#gpu,
        ),
      );
    }

    // A picture with fewer samples than the draft would be a step back.
    let samples = 0;
    const refined = (side: Side): Exposure => exposureOf(side, size, REFINED_SAMPLES);
    this.#refining = this.#renderer.frame(composition, size, refined, (soFar) => {
      if (++samples >= (own?.samples ?? 1)) this.#show(soFar);
    });
  }

  /** The largest size of this shape for a pass that runs in every frame, whatever the fractal's. */
  #affordable(size: Size): Size {
    return scaleSize(size, Math.min(Math.sqrt(this.#budget.resampledPixels / pixelsOf({ size })), 1));
  }

  /** `slice` tells whether it had work to issue. */
  #paced(now: number, slice: () => boolean): boolean {
    const isLate = now - (this.#lastSlice ?? now) > this.#budget.frame * 1.2;
    if (this.#lastSlice !== undefined) this.#pace = clamp(this.#pace * (isLate ? 0.75 : 1.06), ...PACE_RANGE);
    this.#isSlicing = true;
    try {
      this.#lastSlice = slice() ? now : undefined;
    } finally {
      this.#isSlicing = false;
    }
    return this.#lastSlice !== undefined;
  }

  #refine(): boolean {
    const work = this.#refining;
    if (!work) return false;
    // Whether it ends or throws, it is not resumed.
    this.#refining = undefined;
    const slice = work.next();
    if (slice.done) this.#show(slice.value);
    else this.#refining = work;
    this.#isRefined = slice.done === true;
    return true;
  }

  #show(picture: Picture): void {
    if (this.outlet) {
      this.#limiter ??= new Limiter(this.#gpu);
      // Resizing a canvas waits for the GPU, so it keeps one size while it can.
      const size = larger(picture.size, this.#affordable(this.#shown?.size ?? picture.size));
      this.#limiter.show(picture, size, this.#lastTick / 1000, this.outlet.limitsFlashes);
    } else showPicture(this.#gpu, picture);
    this.#onShown();
  }
}
