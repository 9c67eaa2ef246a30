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

/** A draft that takes longer than this to read is not read at every move of a drag, but in a share of the time. */
const FAST_READ_MILLISECONDS = 4;
const READING_SHARE = 0.1;

/** Equal for timelines that need the same things decoded. */
const decodedAssetsKey = (timeline: Timeline): string =>
  JSON.stringify([timeline.audio, assetsOf(timeline).filter(({ kind }) => !isTextAsset(kind))]);

/** The timeline that is being edited, with its history. It is always valid: an edit that would break it is refused. */
export class Editor {
  readonly assets: AssetStore;
  readonly history;
  readonly draft;
  /** The draft as it can be played. It follows a moment behind where files must be decoded, or the draft is very large. */
  readonly show;
  /** What went wrong where no field can show it. */
  readonly #report: (message: string) => void;
  #included: IncludedFiles;
  #lastValid: History;
  #gesture: string | undefined;
  #readingTime = 0;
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

  /** Whether a gesture is under way in a draft so large that whatever can wait should. */
  get isInSlowGesture(): boolean {
    return this.#gesture !== undefined && this.#readingTime > FAST_READ_MILLISECONDS;
  }

  get text(): string {
    return textOf(this.draft.value);
  }

  /** Gives what is wrong, if the edit is refused. Edits that name the same `gesture` are one step, until `seal`. */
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

  /** As `apply`, and says so if it is refused. */
  applyOrReport(edit: Edit, gesture?: string): void {
    const refusal = this.apply(edit, gesture);
    if (refusal) this.#report(refusal);
  }

  /** Ends a gesture. */
  endGesture(): void {
    this.#gesture = undefined;
    if (this.#timer !== undefined) this.#commitPending();
  }

  /** Takes back the gesture that is under way. */
  cancelGesture(): void {
    if (this.#gesture !== undefined) this.#goTo({ ...undo(this.history.peek()), future: [] });
  }

  /** Forgets all that was done since the history was this. */
  returnTo(history: History): void {
    if (history !== this.history.peek()) this.#goTo(history);
  }

  undo(): void {
    this.#goTo(undo(this.history.peek()));
  }

  redo(): void {
    this.#goTo(redo(this.history.peek()));
  }

  /** Goes over to another text, as a step that can be undone. It may name new files. Throws if it is not a timeline. */
  async replace(change: string | Edit): Promise<Draft> {
    const edited = typeof change === "string" ? undefined : change(this.draft.peek());
    const show = await openShow(this.show.peek().name, edited ? textOf(edited) : String(change), this.assets.read);
    const draft = edited ?? (show.text === this.text ? this.draft.peek() : parseDraft(show.text));
    this.#included = new Map([...this.#included, ...show.included]);
    batch(() => {
      this.show.value = show;
      this.#goTo(pushDraft(this.history.peek(), draft));
    });
    return draft;
  }

  #goTo(history: History): void {
    this.#gesture = undefined;
    this.#commit(history);
  }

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
      const show = await openShow(this.show.peek().name, textOf(draft), this.assets.read);
      if (draft === this.draft.peek()) this.show.value = show;
    } catch (error) {
      this.#report(messageOf(error));
    }
  }
}
