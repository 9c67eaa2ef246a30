import { batch, computed, signal } from "@preact/signals";
import { Failure, messageOf } from "../base/failure.ts";
import { openShow, type Show } from "../player/show.ts";
import { assetsOf, isTextAsset } from "../timeline/format/assets.ts";
import { type IncludedFiles, readTimelineJson } from "../timeline/format/read.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { type Draft, type Edit, parseDraft } from "./document/draft.ts";
import { type History, newHistory, pushDraft, redo, undo } from "./document/history.ts";
import { textOf } from "./document/print.ts";
import { AssetStore } from "./storage/asset-store.ts";

/**
 * Reading a draft validates it and makes its timeline. A draft that takes longer than this to read is not read at every
 * move of a drag, but only so often that reading takes `READING_SHARE` of the time.
 */
const FAST_READ_MILLISECONDS = 4;
const READING_SHARE = 0.1;

/** A key that is equal for timelines which need the same sound, images and fonts decoded. */
const decodedAssetsKey = (timeline: Timeline): string =>
  JSON.stringify([timeline.audio, assetsOf(timeline).filter(({ kind }) => !isTextAsset(kind))]);

/**
 * The draft that is being edited, with its undo history. The draft is always valid: an edit that would break it is
 * refused.
 */
export class Editor {
  readonly assets: AssetStore;
  readonly history;
  readonly draft;
  /**
   * The draft as a playable show. It lags behind the draft while files are decoded, and during a drag in a large draft.
   */
  readonly show;
  /** Reports an error that no field is there to show. */
  readonly #report: (message: string) => void;
  #included: IncludedFiles;
  #lastValid: History;
  #gesture: string | undefined;
  /** Milliseconds that the last reading of a draft took. */
  #readingTime = 0;
  /** Settles when the drag that is under way ends. */
  #drag: Promise<void> | undefined;
  /** The history just after the last edit that had to wait for files. */
  #afterLastLoad: History | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(show: Show, report: (message: string) => void) {
    this.assets = new AssetStore(show);
    this.#lastValid = newHistory(parseDraft(show.text));
    this.history = signal(this.#lastValid);
    this.draft = computed(() => this.history.value.present);
    this.show = signal(show);
    this.#included = show.included;
    this.#report = report;
  }

  get timeline(): Timeline {
    return this.show.value.timeline;
  }

  /** Whether a gesture is under way in a draft so large that other work should wait for the gesture to end. */
  get isInSlowGesture(): boolean {
    return this.#gesture !== undefined && this.#readingTime > FAST_READ_MILLISECONDS;
  }

  get text(): string {
    return textOf(this.draft.value);
  }

  /**
   * Applies an edit, or returns the reason for refusing it. Successive edits that name the same `gesture` are one undo
   * step, until `endGesture`.
   */
  apply(edit: Edit, gesture?: string): string | undefined {
    const history = this.history.peek();
    const continues = gesture !== undefined && gesture === this.#gesture;
    try {
      const next = pushDraft(history, edit(history.present), continues);
      if (next === history) return undefined;
      if (gesture && this.#readingTime > FAST_READ_MILLISECONDS) this.#commitLater(next);
      else this.#commit(next);
      this.#gesture = gesture;
      return undefined;
    } catch (error) {
      if (error instanceof Failure) return error.message;
      throw error;
    }
  }

  /** Like `apply`, but reports a refusal to the user. */
  applyOrReport(edit: Edit, gesture?: string): void {
    const refusal = this.apply(edit, gesture);
    if (refusal) this.#report(refusal);
  }

  endGesture(): void {
    this.#gesture = undefined;
    if (this.#timer !== undefined) this.#commitPending();
  }

  /** Undoes the gesture that is under way, and leaves nothing to redo. */
  cancelGesture(): void {
    if (this.#gesture !== undefined) this.#goTo({ ...undo(this.history.peek()), future: [] });
  }

  /**
   * Marks the start of a drag, which edits the draft as it was at the press. Edits that wait for files are held back
   * until the returned function is called, since the drag's next move would overwrite them.
   */
  beginDrag(): () => void {
    let resolve = (): void => undefined;
    const drag = new Promise<void>((onEnd) => {
      resolve = onEnd;
    });
    this.#drag = drag;
    return () => {
      if (this.#drag === drag) this.#drag = undefined;
      resolve();
    };
  }

  /** Returns a function that forgets the edits made from now on, but never a file that has finished loading meanwhile. */
  checkpoint(): () => void {
    const history = this.history.peek();
    const lastLoad = this.#afterLastLoad;
    return () => {
      const restored = this.#afterLastLoad === lastLoad ? history : (this.#afterLastLoad ?? history);
      if (restored !== this.history.peek()) this.#goTo(restored);
    };
  }

  undo(): void {
    this.#goTo(undo(this.history.peek()));
  }

  redo(): void {
    this.#goTo(redo(this.history.peek()));
  }

  /**
   * Applies an edit that may name new files, once they are loaded. If the user edits the draft meanwhile, the edit is
   * applied again to the newer draft. Throws if the result is not a valid timeline.
   */
  async applyAndLoad(edit: Edit): Promise<void> {
    for (;;) {
      const base = this.draft.peek();
      const edited = edit(base);
      const show = await this.#open(textOf(edited));
      while (this.#drag) await this.#drag;
      if (this.draft.peek() === base) return this.#commitLoaded(edited, show);
    }
  }

  /**
   * Replaces the draft with another text, as a step that can be undone, and returns the new draft. If the user edits
   * the draft while the text's files load, nothing is replaced and the result is undefined. Throws if the text is not a
   * valid timeline.
   */
  async loadText(text: string): Promise<Draft | undefined> {
    const base = this.draft.peek();
    const show = await this.#open(text);
    while (this.#drag) await this.#drag;
    if (this.draft.peek() !== base) return undefined;
    const draft = text === this.text ? base : parseDraft(text);
    this.#commitLoaded(draft, show);
    return draft;
  }

  #open(text: string): Promise<Show> {
    return openShow(this.show.peek().name, text, this.assets.read);
  }

  #commitLoaded(draft: Draft, show: Show): void {
    const history = pushDraft(this.history.peek(), draft);
    if (history !== this.history.peek()) this.#afterLastLoad = history;
    this.#included = new Map([...this.#included, ...show.included]);
    batch(() => {
      this.show.value = show;
      this.#goTo(history);
    });
  }

  #goTo(history: History): void {
    this.#gesture = undefined;
    this.#commit(history);
  }

  /** Shows a draft in the panels at once, and puts off reading it. */
  #commitLater(history: History): void {
    this.history.value = history;
    this.#timer ??= setTimeout(() => this.#commitPending(), this.#readingTime / READING_SHARE);
  }

  #commitPending(): void {
    try {
      this.#commit(this.history.peek());
    } catch (error) {
      this.#goTo(this.#lastValid);
      this.#report(messageOf(error));
    }
  }

  /** Reads a history's present draft and makes it current. Throws, and changes nothing, if the draft is not valid. */
  #commit(history: History): void {
    const before = this.show.peek();
    const startedAt = performance.now();
    const timeline = readTimelineJson(history.present, before.name, this.#included);
    this.#readingTime = performance.now() - startedAt;
    clearTimeout(this.#timer);
    this.#lastValid = history;
    this.#timer = undefined;
    const isDecoded = decodedAssetsKey(timeline) === decodedAssetsKey(before.timeline);
    batch(() => {
      this.history.value = history;
      if (isDecoded) this.show.value = { ...before, timeline: { ...timeline, analysis: before.timeline.analysis } };
    });
    if (!isDecoded) void this.#decode(history.present);
  }

  async #decode(draft: Draft): Promise<void> {
    try {
      const show = await this.#open(textOf(draft));
      if (draft === this.draft.peek()) this.show.value = show;
    } catch (error) {
      this.#report(messageOf(error));
    }
  }
}
