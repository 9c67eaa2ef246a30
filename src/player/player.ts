import { Failure, messageOf } from "../base/failure.ts";
import { NoWebGl2 } from "../gpu/gl/gpu.ts";
import type { Size, Vector } from "../math/geometry.ts";
import type { ParameterName, Scene } from "../scene/parameters.ts";
import { type Composition, compositionAt } from "../timeline/evaluate/composition.ts";
import { parseTime } from "../timeline/model/time.ts";
import { type Timeline, withCuts } from "../timeline/model/timeline.ts";
import { NO_TITLE_ASSETS } from "../titles/assets.ts";
import { AudioPlayback } from "./audio-playback.ts";
import { Clock, systemTimeSource } from "./clock.ts";
import { Events, type PlayerEvents } from "./events.ts";
import { FrameLoop } from "./frame-loop.ts";
import type { FrameSource, Transport } from "./frame-source.ts";
import { applyOverrides, type OverriddenTimeline } from "./overrides.ts";
import { CpuRealTimeRenderer } from "./render/cpu-renderer.ts";
import { GpuRealTimeRenderer } from "./render/gpu-renderer.ts";
import { OrbitThread } from "./render/orbit-thread.ts";
import type { Precalculation } from "./render/precalculation.ts";
import type { Playhead, RealTimeRenderer } from "./render/real-time-renderer.ts";
import type { Playable } from "./show.ts";
import { StartGate } from "./start-gate.ts";

/** Plays a timeline on a canvas, filling whatever size CSS gives it. */
export class Player {
  readonly canvas: HTMLCanvasElement;
  readonly #clock = new Clock();
  readonly #orbits = new OrbitThread();
  readonly #events = new Events();
  readonly #loop: FrameLoop;
  #frameSource: FrameSource | undefined;
  #queuedWarmUps: FrameSource["warmUpTimelines"] | undefined;
  #renderer: RealTimeRenderer | undefined;
  #show: Playable;
  #overridden: OverriddenTimeline;
  readonly #startGate = new StartGate(this.#clock);
  #composition: Composition | undefined;
  #audioPlayback: AudioPlayback | undefined;
  #skipsTransitions = false;
  #framesShown = 0;
  #lastFailure = "";
  #frameTime: number | undefined;
  /** The show that the renderer is ready for. */
  #preparedShow: Playable | undefined;

  constructor(canvas: HTMLCanvasElement, show: Playable) {
    this.canvas = canvas;
    this.#show = { timeline: show.timeline };
    this.#overridden = applyOverrides(show.timeline, {});
    this.#clock.setDuration(show.timeline.duration, show.timeline.loop);
    this.load(show);
    this.#renderer = this.#newRenderer();
    canvas.addEventListener("webglcontextlost", (event) => {
      // Without this the browser never gives the context back.
      event.preventDefault();
      this.#renderer = undefined;
    });
    canvas.addEventListener("webglcontextrestored", () => {
      this.#renderer = this.#newRenderer();
    });
    this.#loop = new FrameLoop(canvas, (now) => this.#tick(now));
    this.#loop.start();
  }

  /** Seconds. It stands still while a frame is drawn, so a listener gets the time of the picture that it sees. */
  get time(): number {
    return this.#frameTime ?? this.#transport.time;
  }

  get playing(): boolean {
    return this.#transport.playing;
  }

  /** The scene at the playhead, held parameters included. */
  get scene(): Scene {
    return this.composition.scene;
  }

  /** That scene, with the shot that is leaving and the titles. */
  get composition(): Composition {
    if (this.#frameSource && this.#composition) return this.#composition;
    const { time } = this;
    if (this.#composition?.time !== time) this.#composition = compositionAt(this.#overridden.drawn, time);
    return this.#composition;
  }

  get frameSource(): FrameSource | undefined {
    return this.#frameSource;
  }

  set frameSource(frameSource: FrameSource | undefined) {
    this.#clock.pause();
    this.#startGate.open();
    this.#frameSource = frameSource;
    this.#preparedShow = undefined;
    this.#composition = undefined;
  }

  /** How many of the director's timelines may still make a frame stall. */
  get pendingWarmUps(): number {
    const repertoire = this.#frameSource?.warmUpTimelines ?? [];
    return this.#queuedWarmUps === repertoire ? (this.#renderer?.unrehearsed.length ?? 0) : repertoire.length;
  }

  /** @deprecated Scripts know `frameSource` by this name. */
  get director(): FrameSource | undefined {
    return this.frameSource;
  }

  set director(frameSource: FrameSource | undefined) {
    this.frameSource = frameSource;
  }

  /** @deprecated Scripts know `pendingWarmUps` by this name. */
  get unrehearsed(): number {
    return this.pendingWarmUps;
  }

  get #transport(): Transport {
    return this.#frameSource ?? this.#clock;
  }

  get framesShown(): number {
    return this.#framesShown;
  }

  /** Whether the canvas shows a resting picture at full quality. */
  get refined(): boolean {
    return this.#renderer?.isRefined ?? false;
  }

  /** The resolution at which the fractal is being drawn, as a share of the canvas's. */
  get scale(): number {
    return this.#renderer?.scale ?? 0;
  }

  /** "cpu" where the browser has no WebGL2. */
  get engine(): RealTimeRenderer["engine"] {
    return this.#renderer?.engine ?? "gpu";
  }

  get show(): Playable {
    return this.#show;
  }

  /** Whether the show waits for the user to press something, before the browser lets its sound out. */
  get blocked(): boolean {
    return this.playing && (this.#audioPlayback?.isBlocked ?? false);
  }

  get timeline(): Timeline {
    return this.#show.timeline;
  }

  /** Parameters that have been taken over by hand. */
  get held(): Partial<Scene> {
    return this.#overridden.values;
  }

  get looping(): boolean {
    return this.#clock.looping;
  }

  set looping(looping: boolean) {
    this.#clock.setDuration(this.timeline.duration, looping);
  }

  /** In and out points, which playing goes round. */
  get range(): Vector | undefined {
    return this.#clock.range;
  }

  set range(range: Vector | undefined) {
    this.#clock.setRange(range);
  }

  /** Shows each shot by itself from its very start. */
  set skipsTransitions(skips: boolean) {
    if (skips === this.#skipsTransitions) return;
    this.#skipsTransitions = skips;
    this.#setHeld(this.held);
  }

  /** The canvas in device pixels. */
  get size(): Size {
    const side = (cssPixels: number): number => Math.max(Math.round(cssPixels * devicePixelRatio), 1);
    return (
      this.#frameSource?.outputSettings.size ?? {
        width: side(this.canvas.clientWidth),
        height: side(this.canvas.clientHeight),
      }
    );
  }

  /** From 0 to 1 while the show waits for its precalculation, and undefined otherwise. */
  get precalculated(): number | undefined {
    return this.#startGate.progress;
  }

  /** Holds the playhead, for some seconds at most, while the show is made ready. A pause, a seek or a load ends the wait. */
  precalculate(): void {
    if (this.#renderer?.precalculate && !this.#frameSource && !document.hidden) this.#startGate.close();
  }

  play(): void {
    this.#transport.play();
    if (!this.#frameSource) this.#audioPlayback?.unblock();
  }

  pause(): void {
    this.#transport.pause();
    this.#startGate.open();
  }

  /** Seconds, or any time form of a timeline file. */
  seek(time: number | string): void {
    const seconds = typeof time === "string" ? parseTime(time, this.timeline.bpm, this.timeline.beatOffset) : time;
    if (!Number.isFinite(seconds)) throw new Failure(`seek needs a time, not ${time}.`);
    this.#frameTime = undefined;
    this.#transport.seek(seconds);
    this.#startGate.open();
  }

  /** Seeks, and while paused lets a moment of the sound be heard. */
  scrub(time: number): void {
    const before = this.time;
    this.seek(time);
    if (!this.playing && this.time !== before) this.#audioPlayback?.playSnippet(this.time, this.timeline.duration);
  }

  /** Swaps the timeline and lets go of what is held. The playhead stays where it is. */
  load(show: Playable): void {
    const { timeline, sound } = show;
    if (sound !== this.#show.sound) {
      const before = this.#audioPlayback;
      const pace = (isHeard: boolean): void =>
        this.#clock.setTimeSource((isHeard && this.#audioPlayback) || systemTimeSource());
      this.#audioPlayback = sound && new AudioPlayback(sound, pace);
      pace(true);
      before?.dispose();
    }
    const loopChanged = timeline.loop !== this.timeline.loop;
    if (timeline !== this.timeline) this.#startGate.open();
    this.#show = show;
    this.#clock.setDuration(timeline.duration, loopChanged ? timeline.loop : this.looping);
    this.#setHeld(this.#frameSource ? this.held : {});
    this.#events.emit("load", undefined);
  }

  /** Holds parameters at these values, over their tracks and drivers. */
  hold(values: Partial<Scene>): void {
    this.#setHeld({ ...this.held, ...values });
  }

  /** Gives one parameter, or all, back to the timeline. */
  release(name?: ParameterName): void {
    this.#setHeld(name ? Object.fromEntries(Object.entries(this.held).filter(([held]) => held !== name)) : {});
  }

  /** Whether a scene can be drawn without waiting for a compiler. If not, that is begun. */
  isReadyFor(scene: Scene): boolean {
    return !this.#renderer || this.#renderer.isLost || this.#renderer.isReadyFor(scene, this.size);
  }

  /** Stops for good, and lets go of its sound and its threads. */
  dispose(): void {
    this.#clock.pause();
    this.#startGate.open();
    this.#loop.stop();
    this.#orbits.stop();
    this.#audioPlayback?.dispose();
    this.#renderer?.dispose();
  }

  /** Puts the canvas somewhere else, perhaps in another window. */
  moveTo(parent: Element): void {
    parent.prepend(this.canvas);
    this.#loop.start();
  }

  /** Gives the function that stops listening. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (detail: PlayerEvents[Name]) => void): () => void {
    return this.#events.on(name, listener);
  }

  #setHeld(held: Partial<Scene>): void {
    this.#overridden = applyOverrides(
      this.#skipsTransitions ? withCuts(this.timeline) : this.timeline,
      held,
      this.#overridden,
    );
    if (!this.#frameSource) this.#composition = undefined;
  }

  #newRenderer(): RealTimeRenderer {
    const onShown = (): void => {
      this.#framesShown++;
      this.#lastFailure = "";
      this.#events.emit("frame", this.#composition?.scene ?? this.scene);
    };
    this.#preparedShow = undefined;
    this.#queuedWarmUps = undefined;
    try {
      return new GpuRealTimeRenderer(this.canvas, this.#orbits, onShown);
    } catch (error) {
      const context = error instanceof NoWebGl2 && this.canvas.getContext("2d", { alpha: false });
      if (context) return new CpuRealTimeRenderer(context, onShown);
      throw error;
    }
  }

  /** The clock waits meanwhile, or a show would lose its first moments. */
  #prepare(): void {
    if (!this.#renderer || this.#preparedShow === this.#show) return;
    this.#preparedShow = this.#show;
    if (this.#show.isDraft) return;
    const { playing } = this;
    this.#clock.pause();
    try {
      this.#renderer.prepare(this.timeline);
    } finally {
      if (playing) this.#clock.play();
    }
  }

  #drawFromSource(frameSource: FrameSource, now: number): void {
    const renderer = this.#renderer;
    const frame = frameSource.frameAt(now);
    this.#composition = frame?.composition ?? this.#composition;
    if (!renderer || !this.#composition) return;
    if (this.#queuedWarmUps !== frameSource.warmUpTimelines) renderer.unrehearsed.push(...frameSource.warmUpTimelines);
    this.#queuedWarmUps = frameSource.warmUpTimelines;
    renderer.titleAssets = frameSource.titleAssets;
    renderer.outputSettings = frameSource.outputSettings;
    if (frame) renderer.tick(now, frame.composition, this.size, frame.playhead);
  }

  #tick(now: number): void {
    const isHidden = this.canvas.clientWidth === 0;
    if (isHidden) this.#startGate.open();
    if (isHidden) return;
    const frameSource = this.#frameSource;
    this.#loop.fps = frameSource?.outputSettings.fps ?? Infinity;
    if (this.#renderer && !frameSource) this.#renderer.outputSettings = undefined;
    try {
      if (frameSource) this.#drawFromSource(frameSource, now);
      else this.#drawTimeline(now);
    } catch (error) {
      this.#startGate.open();
      this.#reportFailure(error);
    }
  }

  #drawTimeline(now: number): void {
    const renderer = this.#renderer;
    if (!renderer) return;
    renderer.titleAssets = this.#show.titleAssets ?? NO_TITLE_ASSETS;
    const playhead = (): Playhead => ({ timeline: this.#overridden.planned, time: this.time, loops: this.looping });
    const begin = (): Precalculation | undefined => renderer.precalculate?.(playhead(), this.size);
    if (this.#startGate.isBlocking(begin, (error) => this.#reportFailure(error))) return;
    this.#prepare();
    this.#frameTime = this.time;
    try {
      renderer.tick(now, this.composition, this.size, this.playing ? playhead() : undefined);
    } finally {
      this.#frameTime = undefined;
    }
  }

  #reportFailure(error: unknown): void {
    // A context can be lost in mid-frame, before its event comes. That mends itself.
    if (!this.#renderer || this.#renderer.isLost || messageOf(error) === this.#lastFailure) return;
    this.#lastFailure = messageOf(error);
    this.#events.emit("failure", this.#lastFailure);
  }
}
