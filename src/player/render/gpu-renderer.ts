import { itemAt } from "../../base/lists.ts";
import { Gpu } from "../../gpu/gl/gpu.ts";
import type { Pause, Work } from "../../gpu/gl/work.ts";
import { type DeferredPass, showPass } from "../../gpu/iterate/deferred-pass.ts";
import { isSlow } from "../../gpu/iterate/iterate-pass.ts";
import { FlashLimiter } from "../../gpu/post/flash-limiter.ts";
import { Renderer } from "../../gpu/renderer.ts";
import { ShaderWarmUp } from "../../gpu/shader-warm-up.ts";
import { type Size, sameSize } from "../../math/geometry.ts";
import { frameRequestOf, type RenderRequest, renderRequestOf } from "../../passes/render-request.ts";
import type { ZoomImage } from "../../passes/zoom/zoom-image.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Composition, ShotState } from "../../timeline/evaluate/composition.ts";
import { leavesOf, topLeafOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import { BackgroundBudget } from "../pacing/background-budget.ts";
import { DynamicResolution, type PacedFrame, sizeWithin } from "../pacing/dynamic-resolution.ts";
import { GpuQueue } from "../pacing/gpu-queue.ts";
import { LiveZoomImages } from "../zoom/live-zoom-images.ts";
import { RESERVE } from "../zoom/schedule.ts";
import { Background } from "./background-slicer.ts";
import { DRAFT_SAMPLES, draftOf, playedShots, renderDraft, shotNames, titleSizeFor } from "./draft.ts";
import { LIMITS, type Limits } from "./limits.ts";
import { liveReferences, type OrbitThread } from "./orbit-thread.ts";
import type { Playhead } from "./playhead.ts";
import { Precalculation } from "./precalculation.ts";
import type { OutputSettings, RealTimeRenderer } from "./real-time-renderer.ts";

const REST_BEFORE_REFINING = 150;
const REFINED_SAMPLES = 16;
/** Milliseconds in each animation frame for planning dives. */
const PLANNING_TIME = 1.5;
const LONGEST_TICK = 200;
/** Milliseconds between two looks at whether the GPU has room for more zoom work. */
const POLL_INTERVAL = 3;
/** Frames and slices together. With one running and one waiting, the GPU is never idle, and a frame never waits long. */
const MOST_QUEUED = 2;

const larger = (a: Size, b: Size): Size => (a.width > b.width ? a : b);

interface Shown {
  readonly composition: Composition;
  readonly size: Size;
  readonly at: number;
  readonly zoomImage: ZoomImage | undefined;
}

/**
 * A scene that is quick to iterate is drawn anew in every frame. A slow one is resampled from zoom images, so it moves at
 * once, while further images are computed between the frames.
 */
export class GpuRealTimeRenderer implements RealTimeRenderer {
  readonly engine = "gpu";
  readonly warmUpQueue: Timeline[] = [];
  outputSettings: OutputSettings | undefined;
  scale = 1;
  readonly #gpu: Gpu;
  readonly #limits: Limits;
  readonly #renderer: Renderer;
  readonly #resolution: DynamicResolution;
  readonly #frames: GpuQueue<PacedFrame>;
  readonly #background: Background;
  readonly #zoomImages: LiveZoomImages;
  readonly #allowance = new BackgroundBudget();
  readonly #onShown: () => void;
  #limiter: FlashLimiter | undefined;
  #rehearsal: ShaderWarmUp | undefined;
  #rehearsing: Work | undefined;
  #shown: Shown | undefined;
  #refining: Work<DeferredPass> | undefined;
  #isRefined = false;
  #lastTick = 0;
  #isPolling = false;
  /** Of work between two ticks, for the next to throw. */
  #failure: unknown;

  constructor(canvas: HTMLCanvasElement, orbits: OrbitThread, onShown: () => void) {
    const gpu = new Gpu(canvas);
    this.#gpu = gpu;
    this.#limits = LIMITS[gpu.isSoftware ? "software" : "gpu"];
    this.#background = new Background(gpu, this.#limits.stepsPerMillisecond);
    this.#renderer = new Renderer(gpu, {
      sharpens: true,
      drawBudget: this.#background,
      stripTexels: this.#limits.stripTexels,
      references: liveReferences(orbits),
    });
    this.#resolution = new DynamicResolution(this.#limits.resolution);
    this.#frames = new GpuQueue(gpu);
    this.#zoomImages = new LiveZoomImages(this.#renderer.shots.zoomImages, this.#limits.zoom);
    this.#onShown = onShown;
  }

  get isLost(): boolean {
    return this.#gpu.gl.isContextLost();
  }

  get isRefined(): boolean {
    return this.#isRefined;
  }

  set titleAssets(titleAssets: TitleAssets) {
    this.#renderer.titleAssets = titleAssets;
  }

  prepare(timeline: Timeline): void {
    this.#renderer.prepare(timeline);
  }

  precalculate(playhead: Playhead, size: Size): Precalculation {
    this.#stopRefining();
    this.#shown = undefined;
    this.#isRefined = false;
    this.#resolution.noteRest();
    const parts = {
      renderer: this.#renderer,
      limits: this.#limits,
      resolution: this.#resolution,
      background: this.#background,
      zoomImages: this.#zoomImages,
    };
    return new Precalculation(parts, playhead, this.#gpu.largestWithin(size));
  }

  /** The context is left to the canvas, which may be given another player. */
  dispose(): void {
    this.#stopRefining();
    this.#zoomImages.drop();
  }

  isReadyFor(scene: Scene, size: Size): boolean {
    return this.#gpu.pollCompilation(this.#renderer.shots.shadersOf(scene, size));
  }

  tick(now: number, composition: Composition, fullSize: Size, playhead?: Playhead): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
    const resolution = this.#resolution;
    const size = this.#gpu.largestWithin(fullSize);
    resolution.pacer.shortestPeriod = 1000 / (this.outputSettings?.fps ?? Infinity);
    resolution.pacer.noteTick(now);
    for (const { tag, gpuTime } of this.#frames.collect()) resolution.complete(tag, now, gpuTime);
    // A hidden page has no ticks, and does next to no work.
    const elapsed = Math.min(now - this.#lastTick, LONGEST_TICK);
    this.#lastTick = now;
    this.#zoomImages.charge(this.#allowance.advance(elapsed, this.#zoomImages.load));
    this.#follow(composition, size, playhead);

    const shown = this.#shown;
    const isCurrent =
      shown?.composition === composition && sameSize(shown.size, size) && shown.zoomImage === this.#zoomImages.newest;
    if (isCurrent) {
      resolution.noteRest();
      this.#allowance.grantAll();
    } else {
      this.#isRefined = false;
      if (resolution.mayDraw(now, this.#frames.length)) this.#draft(now, composition, size);
    }

    if (this.#hasRoom) this.#rehearse(size);
    if (this.#zoomImages.isWorking) this.#computeImages();
    else if (isCurrent && now - shown.at > REST_BEFORE_REFINING && this.#refining && this.#hasRoom)
      this.#background.run(resolution.pacer.refresh, () => this.#refine());
  }

  get #hasRoom(): boolean {
    return this.#frames.unfinished + this.#background.unfinished < MOST_QUEUED;
  }

  /** Zoom images of the view are made for one shot at a time: the topmost that is slow, or else the top shot. */
  #follow(composition: Composition, size: Size, playhead: Playhead | undefined): void {
    const shots = leavesOf(playedShots(composition));
    const index = Math.max(
      shots.findIndex(({ scene }) => isSlow(scene, size)),
      0,
    );
    const focus = { scene: itemAt(shots, index).scene, playhead: playhead?.beneath?.[index - 1] ?? playhead };
    this.#zoomImages.follow({ ...focus, size, frameBudget: this.#resolution.frameBudget }, PLANNING_TIME);
    this.#zoomImages.begin();
  }

  /** Keeps the GPU fed between animation frames too, since a deep image waits for many answers. */
  #computeImages(): void {
    const zoomImages = this.#zoomImages;
    const slice = this.#allowance.sliceWithin(this.#resolution.pacer.targetPeriod);
    if (slice > 0 && this.#hasRoom && this.#background.isReady)
      this.#allowance.spend(this.#background.run(slice, () => zoomImages.advance()));
    zoomImages.begin();
    if (!zoomImages.isWorking || this.#isPolling) return;
    this.#isPolling = true;
    const poll = (): void => {
      this.#isPolling = false;
      try {
        // Ticks stop when the page is hidden, or another renderer takes over.
        if (zoomImages.isWorking && performance.now() < this.#lastTick + 100) this.#computeImages();
      } catch (error) {
        this.#failure = error;
      }
    };
    // The window that shows the canvas, whose timers run on while its opener is covered.
    const view = (this.#gpu.canvas as HTMLCanvasElement).ownerDocument.defaultView ?? window;
    view.setTimeout(poll, POLL_INTERVAL);
  }

  #rehearse(size: Size): void {
    const [timeline] = this.warmUpQueue;
    if (!timeline) return;
    this.#rehearsal ??= new ShaderWarmUp(this.#gpu);
    const work = this.#rehearsing ?? this.#rehearsal.of(timeline, size);
    // Whether it ends or throws, it is not resumed.
    this.#rehearsing = undefined;
    this.warmUpQueue.shift();
    if (!work.next().done) {
      this.#rehearsing = work;
      this.warmUpQueue.unshift(timeline);
    }
    // The time that it takes says nothing about the show.
    this.#resolution.noteRest();
  }

  #draft(now: number, composition: Composition, size: Size): void {
    this.#stopRefining();
    const before = this.#shown;
    this.#shown = { composition, size, at: now, zoomImage: this.#zoomImages.newest };
    const draft = draftOf(composition, size, (scene) => this.#zoomImages.sourcesFor(scene, size));
    if (draft) {
      const isResampled = leavesOf(draft.shots).every(({ sources }) => sources);
      const reserve = this.#allowance.reserve(RESERVE[isResampled ? "resampled" : "iterated"]);
      const frame = this.#resolution.begin(now, { shots: shotNames(draft), fullSize: size, reserve });
      this.#background.isLate = before !== undefined && now - before.at > 1.4 * frame.period;
      this.scale = frame.size.width / size.width;
      const titleSize = titleSizeFor(frame.size, size, this.#limits.titlePixels);
      // Resizing a canvas waits for all that has been issued, which must not take in this frame.
      this.#gpu.screen(this.#canvasSizeFor(composition.titles.length > 0 ? titleSize : frame.size));
      this.#frames.issue(frame, () => this.#present(renderDraft(this.#renderer, draft, frame.size, titleSize)));
      this.#onShown();
    } else this.#resolution.noteRest();

    // A picture with fewer samples than the draft would be a step back.
    const draftSamples = draft && topLeafOf(draft.shots).sources ? 1 : DRAFT_SAMPLES * this.scale ** 2;
    const refined = (side: ShotState): RenderRequest => ({
      ...renderRequestOf(side, size, REFINED_SAMPLES),
      isAdaptive: false,
    });
    this.#refining = this.#renderer.frame(frameRequestOf(composition, size, refined), (soFar, samples) => {
      if (samples >= draftSamples) this.#show(soFar);
    });
  }

  #stopRefining(): void {
    this.#refining?.return(undefined as never);
    this.#refining = undefined;
  }

  #refine(): Pause | undefined {
    const work = this.#refining;
    if (!work) return undefined;
    // Whether it ends or throws, it is not resumed.
    this.#refining = undefined;
    const slice = work.next();
    this.#isRefined = slice.done === true;
    if (slice.done) this.#show(slice.value);
    else this.#refining = work;
    return slice.done ? undefined : slice.value;
  }

  #show(picture: DeferredPass): void {
    this.#present(picture);
    this.#onShown();
  }

  /** Resizing a canvas waits for the GPU, so in a performance it keeps one size while it can. */
  #canvasSizeFor(picture: Size): Size {
    return this.outputSettings
      ? larger(picture, sizeWithin(this.#shown?.size ?? picture, this.#limits.titlePixels))
      : picture;
  }

  #present(picture: DeferredPass): void {
    if (this.outputSettings) {
      this.#limiter ??= new FlashLimiter(this.#gpu);
      const size = this.#canvasSizeFor(picture.size);
      this.#limiter.show(picture, size, this.#lastTick / 1000, this.outputSettings.limitsFlashes);
    } else showPass(this.#gpu, picture);
  }
}
