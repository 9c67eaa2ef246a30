import { itemAt } from "../../base/lists.ts";
import { Gpu } from "../../gpu/gl/gpu.ts";
import type { Pause, Work } from "../../gpu/gl/work.ts";
import { type DeferredPass, showPass } from "../../gpu/iterate/deferred-pass.ts";
import { needsManyDraws } from "../../gpu/iterate/iterate-pass.ts";
import { FlashLimiter } from "../../gpu/post/flash-limiter.ts";
import { REAL_TIME_SAMPLES } from "../../gpu/real-time-samples.ts";
import { Renderer } from "../../gpu/renderer.ts";
import { ShaderWarmUp } from "../../gpu/shader-warm-up.ts";
import { type Size, sameSize } from "../../math/geometry.ts";
import { frameRequestOf, type RenderRequest, renderRequestOf } from "../../passes/render-request.ts";
import type { ZoomImage } from "../../passes/zoom/zoom-image.ts";
import { hasImageTrap } from "../../scene/image-trap.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Composition, ShotState } from "../../timeline/evaluate/composition.ts";
import { leavesOf, topLeafOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import { BackgroundBudget } from "../pacing/background-budget.ts";
import { DynamicResolution, type PacedFrame, sizeWithin } from "../pacing/dynamic-resolution.ts";
import { GpuQueue } from "../pacing/gpu-queue.ts";
import { LiveZoomImages } from "../zoom/live-zoom-images.ts";
import { MAX_BACKGROUND_SHARE } from "../zoom/schedule.ts";
import { BackgroundSlicer } from "./background-slicer.ts";
import { LIMITS, type RealTimeLimits } from "./limits.ts";
import { liveReferences, type OrbitThread } from "./live-references.ts";
import { LiveTrails, refinedTrails } from "./live-trails.ts";
import type { Playhead } from "./playhead.ts";
import { Precalculation } from "./precalculation.ts";
import { costKeys, playedShots, realTimeFrameOf, renderRealTimeFrame, titleSizeFor } from "./real-time-frame.ts";
import type { OutputSettings, RealTimeRenderer } from "./real-time-renderer.ts";

/** The milliseconds for which the picture must hold still before it is refined. */
const REFINEMENT_DELAY = 150;
const REFINED_SAMPLES = 16;
/** Milliseconds in each animation frame for planning dives. */
const PLANNING_TIME = 1.5;
/** A longer gap between two ticks counts as this many milliseconds. */
const MAX_TICK_INTERVAL = 200;
/** Milliseconds between two checks of whether the GPU has room for another slice of a zoom image. */
const POLL_INTERVAL = 3;
/**
 * The most frames and slices on the GPU together. With one running and one waiting, the GPU is never idle, and a frame
 * never waits long.
 */
const MAX_QUEUED = 2;

const larger = (a: Size, b: Size): Size => (a.width > b.width ? a : b);

/** What the last real-time frame was drawn from, and when. `zoomImage` is the image that was newest then. */
interface ShownFrame {
  readonly composition: Composition;
  readonly size: Size;
  readonly at: number;
  readonly zoomImage: ZoomImage | undefined;
}

/**
 * The real-time renderer for WebGL2. A scene that is fast to iterate is iterated in every frame. A slow scene is
 * resampled from zoom images, so it moves at once, while further images are computed between the frames.
 */
export class GpuRealTimeRenderer implements RealTimeRenderer {
  readonly engine = "gpu";
  readonly warmUpQueue: Timeline[] = [];
  outputSettings: OutputSettings | undefined;
  scale = 1;
  readonly #gpu: Gpu;
  readonly #limits: RealTimeLimits;
  readonly #renderer: Renderer;
  readonly #resolution: DynamicResolution;
  readonly #frames: GpuQueue<PacedFrame>;
  readonly #background: BackgroundSlicer;
  readonly #zoomImages: LiveZoomImages;
  readonly #budget = new BackgroundBudget();
  readonly #trails = new LiveTrails();
  readonly #onShown: () => void;
  #limiter: FlashLimiter | undefined;
  #shaderWarmUp: ShaderWarmUp | undefined;
  #warmUpWork: Work | undefined;
  #shown: ShownFrame | undefined;
  #refinement: Work<DeferredPass> | undefined;
  #isRefined = false;
  #lastTick = 0;
  #trapRevision = 0;
  #isPolling = false;
  /** An error from work between two ticks, which the next tick throws. */
  #failure: unknown;

  constructor(canvas: HTMLCanvasElement, orbits: OrbitThread, onShown: () => void) {
    const gpu = new Gpu(canvas);
    this.#gpu = gpu;
    this.#limits = LIMITS[gpu.isSoftware ? "software" : "gpu"];
    this.#background = new BackgroundSlicer(gpu, this.#limits.stepsPerMillisecond);
    this.#renderer = new Renderer(gpu, {
      sharpens: true,
      drawBudget: this.#background,
      stripTexels: this.#limits.stripTexels,
      references: liveReferences(orbits),
    });
    this.#resolution = new DynamicResolution(this.#limits.resolution);
    this.#frames = new GpuQueue(gpu);
    this.#zoomImages = new LiveZoomImages(this.#renderer.shots.zoomImages, {
      ...this.#limits.zoom,
      maxSide: gpu.maxSide,
    });
    this.#onShown = onShown;
    gpu.trapTextures.playInRealTime(this.#limits.videoSide, (error) => {
      this.#failure = error;
    });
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
    this.#noteNewTrapPictures();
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

  /** The WebGL context stays with the canvas, which may be given to another player. */
  dispose(): void {
    this.#stopRefining();
    this.#zoomImages.drop();
  }

  isReadyFor(scene: Scene, size: Size): boolean {
    return this.#gpu.pollCompilation(this.#renderer.shots.sceneShaders(scene, size));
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
    // A hidden page has no ticks and does almost no work, so its long gap must not be charged to a zoom image.
    const elapsed = Math.min(now - this.#lastTick, MAX_TICK_INTERVAL);
    this.#lastTick = now;
    this.#zoomImages.charge(this.#budget.advance(elapsed, this.#zoomImages.load));
    this.#noteNewTrapPictures(composition);
    this.#updateZoomImages(composition, size, playhead);

    const shown = this.#shown;
    const isCurrent =
      shown?.composition === composition && sameSize(shown.size, size) && shown.zoomImage === this.#zoomImages.newest;
    if (isCurrent) {
      resolution.noteRest();
      this.#budget.grantAll();
    } else {
      this.#isRefined = false;
      if (resolution.mayDraw(now, this.#frames.length)) this.#drawRealTimeFrame(now, composition, size);
    }

    if (this.#hasRoom) this.#warmUpShaders(size);
    if (this.#zoomImages.isWorking) this.#computeImages();
    else if (isCurrent && now - shown.at > REFINEMENT_DELAY && this.#refinement && this.#hasRoom)
      this.#background.run(resolution.pacer.refresh, () => this.#refine());
  }

  get #hasRoom(): boolean {
    return this.#frames.unfinished + this.#background.unfinished < MAX_QUEUED;
  }

  /** An image trap's picture may arrive, or be replaced, while its scene stays the same. */
  #noteNewTrapPictures(shown?: Composition): void {
    const { revision } = this.#gpu.trapTextures;
    if (revision === this.#trapRevision) return;
    this.#trapRevision = revision;
    this.#shown = undefined;
    if (!shown || leavesOf(shown.shots).some(({ scene }) => hasImageTrap(scene))) this.#zoomImages.forgetAll();
  }

  /** Zoom images of the view are made for one shot at a time: the topmost that is slow, or else the top shot. */
  #updateZoomImages(composition: Composition, size: Size, playhead: Playhead | undefined): void {
    const shots = leavesOf(playedShots(composition));
    const firstSlow = shots.findIndex(({ scene }) => needsManyDraws(scene, size));
    const index = Math.max(firstSlow, 0);
    const view = { scene: itemAt(shots, index).scene, playhead: playhead?.beneath?.[index - 1] ?? playhead };
    this.#zoomImages.update({ ...view, size, frameBudget: this.#resolution.frameBudget }, PLANNING_TIME);
    this.#zoomImages.begin();
  }

  /**
   * Issues slices of zoom images. It polls between animation frames too, since a deep image waits for many readbacks.
   */
  #computeImages(): void {
    const zoomImages = this.#zoomImages;
    const slice = this.#budget.sliceWithin(this.#resolution.pacer.targetPeriod);
    if (slice > 0 && this.#hasRoom && this.#background.isReady)
      this.#budget.spend(this.#background.run(slice, () => zoomImages.advance()));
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
    // The canvas may be in a pop-up window, whose timers keep running while its opener is covered.
    const canvasWindow = (this.#gpu.canvas as HTMLCanvasElement).ownerDocument.defaultView ?? window;
    canvasWindow.setTimeout(poll, POLL_INTERVAL);
  }

  /** Issues one slice of the warm-up of the first timeline in the queue. */
  #warmUpShaders(size: Size): void {
    const [timeline] = this.warmUpQueue;
    if (!timeline) return;
    this.#shaderWarmUp ??= new ShaderWarmUp(this.#gpu);
    const work = this.#warmUpWork ?? this.#shaderWarmUp.of(timeline, size);
    // The work is put back only if it pauses, so that work that ends or throws is not resumed.
    this.#warmUpWork = undefined;
    this.warmUpQueue.shift();
    if (!work.next().done) {
      this.#warmUpWork = work;
      this.warmUpQueue.unshift(timeline);
    }
    // The time that warm-up takes says nothing about the cost of frames, so dynamic resolution must not measure it.
    this.#resolution.noteRest();
  }

  /** Draws a real-time frame of a composition, and sets up the refinement that follows if the picture then holds still. */
  #drawRealTimeFrame(now: number, composition: Composition, size: Size): void {
    this.#stopRefining();
    this.#gpu.trapTextures.beginFrame();
    const before = this.#shown;
    this.#shown = { composition, size, at: now, zoomImage: this.#zoomImages.newest };
    const realTimeFrame = realTimeFrameOf(composition, size, (scene) => this.#zoomImages.sourcesFor(scene, size));
    const trails = this.#trails.follow(composition, now / 1000);
    if (realTimeFrame) {
      const isResampled = leavesOf(realTimeFrame.shots).every(({ sources }) => sources);
      const reserve = this.#budget.reserve(MAX_BACKGROUND_SHARE[isResampled ? "resampled" : "iterated"]);
      const frame = this.#resolution.begin(now, { shots: costKeys(realTimeFrame), fullSize: size, reserve });
      this.#background.isLate = before !== undefined && now - before.at > 1.4 * frame.period;
      this.scale = frame.size.width / size.width;
      const titleSize = titleSizeFor(frame.size, size, this.#limits.titlePixels);
      // Resizing a canvas waits for all the work that has been issued, so it comes before this frame's draws.
      this.#gpu.screen(this.#canvasSizeFor(composition.titles.length > 0 ? titleSize : frame.size));
      this.#frames.issue(frame, () =>
        this.#present(renderRealTimeFrame(this.#renderer, realTimeFrame, frame.size, titleSize, trails)),
      );
      this.#onShown();
    } else this.#resolution.noteRest();

    // The refinement is not shown until it has as many samples as the real-time frame, or the picture would get worse first.
    const realTimeSamples =
      realTimeFrame && topLeafOf(realTimeFrame.shots).sources ? 1 : REAL_TIME_SAMPLES * this.scale ** 2;
    const refinedRequestOf = (shot: ShotState): RenderRequest => ({
      ...renderRequestOf(shot, size, REFINED_SAMPLES),
      isAdaptive: false,
      trails: refinedTrails(shot, size, trails.get(shot.shotTimeline)),
    });
    this.#refinement = this.#renderer.frame(frameRequestOf(composition, size, refinedRequestOf), (soFar, samples) => {
      if (samples >= realTimeSamples) this.#show(soFar);
    });
  }

  #stopRefining(): void {
    this.#refinement?.return(undefined as never);
    this.#refinement = undefined;
  }

  #refine(): Pause | undefined {
    const work = this.#refinement;
    if (!work) return undefined;
    // The work is put back only if it pauses, so that work that ends or throws is not resumed.
    this.#refinement = undefined;
    const slice = work.next();
    this.#isRefined = slice.done === true;
    if (slice.done) this.#show(slice.value);
    else this.#refinement = work;
    return slice.done ? undefined : slice.value;
  }

  #show(pass: DeferredPass): void {
    this.#present(pass);
    this.#onShown();
  }

  /** Resizing a canvas waits for the GPU, so in a live performance the canvas keeps one size while it can. */
  #canvasSizeFor(frameSize: Size): Size {
    if (!this.outputSettings) return frameSize;
    return larger(frameSize, sizeWithin(this.#shown?.size ?? frameSize, this.#limits.titlePixels));
  }

  #present(pass: DeferredPass): void {
    if (this.outputSettings) {
      this.#limiter ??= new FlashLimiter(this.#gpu);
      const size = this.#canvasSizeFor(pass.size);
      this.#limiter.show(pass, size, this.#lastTick / 1000, this.outputSettings.limitsFlashes);
    } else showPass(this.#gpu, pass);
  }
}
