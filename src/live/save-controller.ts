import { computed, effect, signal } from "@preact/signals";
import { TaskQueue } from "../base/task-queue.ts";
import type { SaveTarget } from "../storage/save-target.ts";
import { assertAssetSize, type ReadAsset, timelineFilesAmong } from "../timeline/format/assets.ts";
import { type LiveSet, readSet, writeSet } from "../timeline/format/set.ts";
import type { Notices } from "../ui/notices.ts";
import type { LivePerformance } from "./performance.ts";

/** A set's text, and the reader of the files that it names. */
export interface SetSource {
  readonly name: string;
  readonly text: string;
  readonly readAsset: ReadAsset;
}

/** What local storage holds for a set with unsaved changes. A change of this shape needs a new `format`. */
interface UnsavedSet {
  readonly format: 1;
  readonly text: string;
  readonly savedText: string;
}

/** Saves a performance's set, keeps unsaved changes in the browser, and merges changes that are made on disk. */
export class SetSaveController {
  readonly name: string;
  readonly #source: SetSource;
  readonly #target: SaveTarget;
  readonly #notices: Notices;
  /** Saves and reloads take turns, so that the desk's own save is not mistaken for a change by someone else. */
  readonly #fileTasks = new TaskQueue();
  readonly #savedText;
  /** Files that the user has added, which are not yet in the set's folder. */
  readonly #added = new Map<string, Uint8Array<ArrayBuffer>>();

  constructor(source: SetSource, target: SaveTarget, notices: Notices) {
    this.#notices = notices;
    this.name = source.name;
    this.#source = source;
    this.#target = target;
    this.#savedText = signal(source.text);
  }

  get #storageKey(): string {
    return `escapement set ${this.#target.id}`;
  }

  readonly readAsset: ReadAsset = async (asset) => this.#added.get(asset.path) ?? this.#source.readAsset(asset);

  /** Reads the set, with the changes that were left unsaved, unless the file has changed since. */
  open(): LiveSet {
    const saved = readSet(this.#source.text, this.name);
    try {
      const unsaved: UnsavedSet = JSON.parse(localStorage.getItem(this.#storageKey) ?? "{}");
      return unsaved.format === 1 && unsaved.savedText === this.#source.text ? readSet(unsaved.text, this.name) : saved;
    } catch {
      return saved;
    }
  }

  /** Stores each change of the set in the browser. Returns a signal that tells whether there are unsaved changes. */
  watch({ set }: LivePerformance, until: AbortSignal): { readonly value: boolean } {
    const text = computed(() => writeSet(set.value, this.#savedText.value));
    const stop = effect(() => {
      const unsaved: UnsavedSet = { format: 1, text: text.value, savedText: this.#savedText.value };
      const isSaved = unsaved.text === unsaved.savedText;
      try {
        if (isSaved) localStorage.removeItem(this.#storageKey);
        else localStorage.setItem(this.#storageKey, JSON.stringify(unsaved));
      } catch {
        if (!isSaved) this.#notices.hint("The browser cannot keep unsaved changes, so save often.");
      }
    });
    until.addEventListener("abort", stop);
    return computed(() => text.value !== this.#savedText.value);
  }

  /** Gives each timeline among the files a pad. The other files are kept for the timelines that name them. */
  async add(live: LivePerformance, files: readonly File[]): Promise<void> {
    for (const file of files) {
      assertAssetSize({ kind: "timeline", path: file.name }, file.size);
      this.#added.set(file.name, new Uint8Array(await file.arrayBuffer()));
    }
    const { bank } = live.set.peek();
    const names = timelineFilesAmong(files)
      .map(({ name }) => name)
      .filter((name) => !bank.includes(name));
    live.changeSet(
      readSet(writeSet({ ...live.set.peek(), bank: [...bank, ...names] }, this.#savedText.peek()), this.name),
    );
  }

  save(live: LivePerformance): Promise<void> {
    return this.#fileTasks.run(() => this.#save(live));
  }

  /** Call when the set's file, or a file of its bank, has changed on disk. */
  handleFileChange(live: LivePerformance): Promise<void> {
    return this.#fileTasks.run(() => this.#mergeFromFile(live));
  }

  async #save(live: LivePerformance): Promise<void> {
    const fileText = await this.#target.read();
    if (fileText !== undefined && fileText !== this.#savedText.peek()) await this.#mergeFromFile(live);
    const expected = this.#savedText.peek();
    const text = writeSet(live.set.peek(), expected);
    if (!(await this.#target.write(text, expected, this.#added))) return;
    this.#savedText.value = text;
    this.#notices.hint(this.#target.savesAssets ? "Saved." : "Saved. Keep your own timelines in the same folder.");
  }

  /** Takes over the fields that were changed on disk, keeps the others as the desk has them, and reloads the bank. */
  async #mergeFromFile(live: LivePerformance): Promise<void> {
    const fileText = (await this.#target.read()) ?? this.#savedText.peek();
    const before = readSet(this.#savedText.peek(), this.name);
    const after = readSet(fileText, this.name);
    const names = Object.keys({ ...before, ...after }) as (keyof LiveSet)[];
    const changed = names.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
    this.#savedText.value = fileText;
    live.changeSet({ bank: live.set.peek().bank, ...Object.fromEntries(changed.map((name) => [name, after[name]])) });
  }
}
