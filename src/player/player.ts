import { Failure, messageOf } from "../base/failure.ts";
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
import type { LegacyComposition } from "./legacy-composition.ts";
import { withLegacyNames } from "./legacy-composition.ts";
import { applyOverrides, type OverriddenTimeline, Overrides } from "./overrides.ts";
import type { Playhead } from "./render/playhead.ts";
import type { Precalculation } from "./render/precalculation.ts";
import type { RealTimeRenderer } from "./render/real-time-renderer.ts";
import { RendererHost } from "./renderer-host.ts";
import type { Playable } from "./show.ts";
import { StartGate } from "./start-gate.ts";

/** Plays a timeline on a canvas, filling whatever size CSS gives it. */
export class Player {
  readonly canvas: HTMLCanvasElement;
  readonly #clock = new Clock();
  readonly #events = new Events();
  readonly #startGate = new StartGate(this.#clock);
  readonly #overrides = new Overrides(() => this.#applyOverrides());
  readonly #rendererHost: RendererHost;
  readonly #loop: FrameLoop;
  #show: Playable;
  /** The show that the renderer has been prepared for. */
  #preparedShow: Playable | undefined;
  #overridden: OverriddenTimeline;
  #drawableOverrides: Partial<Scene> = {};
  #frameSource: FrameSource | undefined;
  /** The frame source's list of timelines, once the renderer has been given that list to warm up. */
  #queuedWarmUps: FrameSource["warmUpTimelines"] | undefined;
  /** The composition at the playhead, cached. With a frame source, it is the last one that the source gave. */
  #composition: Composition | undefined;
  #audioPlayback: AudioPlayback | undefined;
  #skipsTransitions = false;
  #preview: ((timeline: Timeline) => Timeline) | undefined;
  #framesShown = 0;
  /** A failure is reported once, and not again in every frame. */
  #lastFailure = "";
  /** The time of the frame that is being drawn. Undefined between frames. */
  #frameTime: number | undefined;

  constructor(canvas: HTMLCanvasElement, show: Playable) {
    this.canvas = canvas;
    this.#show = { timeline: show.timeline };
    this.#overridden = applyOverrides(show.timeline, {});
    this.#clock.setDuration(show.timeline.duration, show.timeline.loop);
    this.load(show);
    this.#rendererHost = new RendererHost(canvas, {
      onShown: () => this.#countFrame(),
      onRestored: () => {
        this.#preparedShow = undefined;
        this.#queuedWarmUps = undefined;
      },
      onFailure: (error) => this.#events.emit("failure", messageOf(error)),
    });
    this.#loop = new FrameLoop(canvas, (now) => this.#tick(now));
    this.#loop.start();
  }

  /** The playhead in seconds. It stands still while a frame is drawn, so a listener gets the time of that frame. */
  get time(): number {
    return this.#frameTime ?? this.#transport.time;
  }

  get playing(): boolean {
    return this.#transport.playing;
  }

  /** The scene at the playhead, held parameters included. */
  get scene(): Scene {
    return this.#currentComposition.scene;
  }

  /** Everything that is drawn at the playhead: the shots that are showing, and the titles. */
  get composition(): Composition & LegacyComposition {
    return withLegacyNames(this.#currentComposition);
  }

  /** The same object for as long as nothing changes, which is how the renderer tells that the picture is at rest. */
  get #currentComposition(): Composition {
    if (this.#frameSource && this.#composition) return this.#composition;
    const { time } = this;
    if (this.#composition?.time !== time) this.#composition = compositionAt(this.#overridden.drawn, time);
    return this.#composition;
  }

  /** While there is a frame source, it supplies the frames and the transport in place of the timeline and the clock. */
  get frameSource(): FrameSource | undefined {
    return this.#frameSource;
  }

  set frameSource(frameSource: FrameSource | undefined) {
    this.#clock.pause();
    this.#startGate.open();
    this.#frameSource = frameSource;
    this.#preparedShow = undefined;
    this.#composition = undefined;
    this.#drawableOverrides = {};
  }

  /** How many of the frame source's timelines still need their shaders warmed up, and so could stall a frame. */
  get pendingWarmUps(): number {
    const timelines = this.#frameSource?.warmUpTimelines ?? [];
    return this.#queuedWarmUps === timelines ? (this.#renderer?.warmUpQueue.length ?? 0) : timelines.length;
  }

  get #renderer(): RealTimeRenderer | undefined {
    return this.#rendererHost.renderer;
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

  /** Whether playback waits for a click or a key, because the browser blocks sound until then. */
  get blocked(): boolean {
    return this.playing && (this.#audioPlayback?.isBlocked ?? false);
  }

  get timeline(): Timeline {
    return this.#show.timeline;
  }

  /** The parameters that are held, with their values. */
  get held(): Partial<Scene> {
    return this.#overrides.values;
  }

  get looping(): boolean {
    return this.#clock.looping;
  }

  set looping(looping: boolean) {
    this.#clock.setDuration(this.timeline.duration, looping);
  }

  /** The in and out points, in seconds, between which playback loops. */
  get range(): Vector | undefined {
    return this.#clock.range;
  }

  set range(range: Vector | undefined) {
    this.#clock.setRange(range);
  }

  /** While this is true, every transition is drawn as a cut. */
  set skipsTransitions(skips: boolean) {
    if (skips === this.#skipsTransitions) return;
    this.#skipsTransitions = skips;
    this.#applyOverrides();
  }

  /** A change to the timeline that only the canvas shows, such as one layer by itself. */
  set preview(change: ((timeline: Timeline) => Timeline) | undefined) {
    if (change === this.#preview) return;
    this.#preview = change;
    this.#applyOverrides();
  }

  /** The size of the picture, in device pixels. */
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

  /**
   * Stops the playhead for some seconds at most, while shaders are compiled and zoom images are drawn ahead. A pause, a
   * seek or a load ends the wait.
   */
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

  /** `time` is in seconds, or in any time format of a timeline file. */
  seek(time: number | string): void {
    const seconds = typeof time === "string" ? parseTime(time, this.timeline.bpm, this.timeline.beatOffset) : time;
    if (!Number.isFinite(seconds)) throw new Failure(`seek needs a time, not ${time}.`);
    this.#frameTime = undefined;
    this.#transport.seek(seconds);
    this.#startGate.open();
  }

  /** Seeks, and while paused plays a snippet of the sound there. */
  scrub(time: number): void {
    const before = this.time;
    this.seek(time);
    if (!this.playing && this.time !== before) this.#audioPlayback?.playSnippet(this.time, this.timeline.duration);
  }

  /** Swaps the show and releases the held parameters, unless a frame source uses them. The playhead stays put. */
  load(show: Playable): void {
    const { timeline, sound } = show;
    if (sound !== this.#show.sound) this.#setSound(sound);
    const loopChanged = timeline.loop !== this.timeline.loop;
    if (timeline !== this.timeline) this.#startGate.open();
    this.#show = show;
    this.#clock.setDuration(timeline.duration, loopChanged ? timeline.loop : this.looping);
    if (!this.#frameSource) this.#overrides.release();
    this.#applyOverrides();
    this.#events.emit("load", undefined);
  }

  /** Holds parameters at these values, over their tracks and drivers. */
  hold(values: Partial<Scene>): void {
    this.#overrides.hold(values);
  }

  /** Gives one parameter, or all, back to the timeline. */
  release(name?: ParameterName): void {
    this.#overrides.release(name ? [name] : undefined);
  }

  /** Whether a scene can be drawn without waiting for the shader compiler. If not, compiling starts. */
  isReadyFor(scene: Scene): boolean {
    return !this.#renderer || this.#renderer.isLost || this.#renderer.isReadyFor(scene, this.size);
  }

  /**
   * The latest held values whose shaders are compiled. A frame source gets these, so that a change which needs a new
   * program is late and the picture never stalls.
   */
  drawableOverrides(): Partial<Scene> {
    const { held } = this;
    if (held !== this.#drawableOverrides && this.isReadyFor({ ...this.scene, ...held })) this.#drawableOverrides = held;
    return this.#drawableOverrides;
  }

  /** Stops for good, and frees the player's sound, threads and listeners. The canvas can then take another player. */
  dispose(): void {
    this.#clock.pause();
    this.#startGate.open();
    this.#loop.stop();
    this.#audioPlayback?.dispose();
    this.#rendererHost.dispose();
    this.#events.removeAll();
  }

  /** Moves the canvas to another parent, which may be in another window. */
  moveTo(parent: Element): void {
    parent.prepend(this.canvas);
    this.#loop.start();
  }

  /** Returns the function that removes the listener. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (detail: PlayerEvents[Name]) => void): () => void {
    return this.#events.on(name, listener);
  }

  /** @deprecated An alias of `frameSource`, for scripts. */
  get director(): FrameSource | undefined {
    return this.frameSource;
  }

  set director(frameSource: FrameSource | undefined) {
    this.frameSource = frameSource;
  }

  /** @deprecated An alias of `pendingWarmUps`, for scripts. */
  get unrehearsed(): number {
    return this.pendingWarmUps;
  }

  /** The clock follows the sound while there is an audio output, and the system's time otherwise. */
  #setSound(sound: Playable["sound"]): void {
    const previous = this.#audioPlayback;
    const chooseTimeSource = (hasOutput: boolean): void =>
      this.#clock.setTimeSource((hasOutput && this.#audioPlayback) || systemTimeSource());
    this.#audioPlayback = sound && new AudioPlayback(sound, chooseTimeSource);
    chooseTimeSource(true);
    previous?.dispose();
  }

  #applyOverrides(): void {
    const previewed = this.#preview?.(this.timeline) ?? this.timeline;
    const timeline = this.#skipsTransitions ? withCuts(previewed) : previewed;
    this.#overridden = applyOverrides(timeline, this.held, this.#overridden);
    if (!this.#frameSource) this.#composition = undefined;
  }

  #countFrame(): void {
    this.#framesShown++;
    this.#lastFailure = "";
    this.#events.emit("frame", this.#composition?.scene ?? this.scene);
  }

  /** Prepares the renderer for a new show. The clock is paused meanwhile, or the show would lose its first moments. */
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
    this.#events.emit("beforeSourceFrame", now);
    const frame = frameSource.frameAt(now, this.drawableOverrides());
    this.#composition = frame?.composition ?? this.#composition;
    if (!renderer || !this.#composition) return;
    if (this.#queuedWarmUps !== frameSource.warmUpTimelines) renderer.warmUpQueue.push(...frameSource.warmUpTimelines);
    this.#queuedWarmUps = frameSource.warmUpTimelines;
    renderer.titleAssets = frameSource.titleAssets;
    renderer.outputSettings = frameSource.outputSettings;
    if (frame) renderer.tick(now, frame.composition, this.size, frame.playhead);
  }

  #tick(now: number): void {
    if (this.canvas.clientWidth === 0) {
      // A hidden canvas draws nothing, so the clock must not wait for a precalculation.
      this.#startGate.open();
      return;
    }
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
      renderer.tick(now, this.#currentComposition, this.size, this.playing ? playhead() : undefined);
    } finally {
      this.#frameTime = undefined;
    }
  }

  #reportFailure(error: unknown): void {
    // A context can be lost in mid-frame, before its event arrives. The restored context will draw again.
    if (!this.#renderer || this.#renderer.isLost || messageOf(error) === this.#lastFailure) return;
    this.#lastFailure = messageOf(error);
    this.#events.emit("failure", this.#lastFailure);
  }
}
