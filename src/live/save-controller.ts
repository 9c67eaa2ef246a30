import { computed, effect, signal } from "@preact/signals";
import type { SaveTarget } from "../storage/save-target.ts";
import { assertAssetSize, type ReadAsset } from "../timeline/format/assets.ts";
import { type LiveSet, readSet, writeSet } from "../timeline/format/set.ts";
import type { LivePerformance } from "./performance.ts";

/** A set's text, and where its files come from. */
export interface SetSource {
  readonly name: string;
  readonly text: string;
  readonly readAsset: ReadAsset;
}

/** Stored by released versions, so a change of its shape needs a new `format`. */
interface UnsavedSet {
  readonly format: 1;
  readonly text: string;
  readonly savedText: string;
}

/** Sees that nothing is lost between a gig and its file. */
export class SetSaveController {
  readonly name: string;
  readonly #source: SetSource;
  readonly #target: SaveTarget;
  readonly #savedText;
  /** Files from the user, which are not beside the set yet. */
  readonly #added = new Map<string, Uint8Array<ArrayBuffer>>();

  constructor(source: SetSource, target: SaveTarget) {
    this.name = source.name;
    this.#source = source;
    this.#target = target;
    this.#savedText = signal(source.text);
  }

  get #storageKey(): string {
    return `escapement set ${this.#target.id}`;
  }

  readonly readAsset: ReadAsset = async (asset) => this.#added.get(asset.path) ?? this.#source.readAsset(asset);

  /** With what was left unsaved, unless the file has changed since. */
  open(): LiveSet {
    const saved = readSet(this.#source.text, this.name);
    try {
      const unsaved: UnsavedSet = JSON.parse(localStorage.getItem(this.#storageKey) ?? "{}");
      return unsaved.format === 1 && unsaved.savedText === this.#source.text ? readSet(unsaved.text, this.name) : saved;
    } catch {
      return saved;
    }
  }

  /** Keeps each change in the browser. Gives whether there is any. */
  watch({ set }: LivePerformance): { readonly value: boolean } {
    const text = computed(() => writeSet(set.value, this.#savedText.value));
    effect(() => {
      const unsaved: UnsavedSet = { format: 1, text: text.value, savedText: this.#savedText.value };
      if (unsaved.text === unsaved.savedText) localStorage.removeItem(this.#storageKey);
      else localStorage.setItem(this.#storageKey, JSON.stringify(unsaved));
    });
    return computed(() => text.value !== this.#savedText.value);
  }

  /** Timelines get pads, and the other files are there for them. */
  async add(gig: LivePerformance, files: readonly File[]): Promise<void> {
    for (const file of files) {
      assertAssetSize({ kind: "timeline", path: file.name }, file.size);
      this.#added.set(file.name, new Uint8Array(await file.arrayBuffer()));
    }
    const { bank } = gig.set.peek();
    const names = files.map(({ name }) => name).filter((name) => /\.jsonc?$/i.test(name) && !bank.includes(name));
    gig.changeSet(
      readSet(writeSet({ ...gig.set.peek(), bank: [...bank, ...names] }, this.#savedText.peek()), this.name),
    );
  }

  async save(gig: LivePerformance): Promise<void> {
    if (((await this.#target.read()) ?? this.#savedText.peek()) !== this.#savedText.peek())
      await this.handleFileChange(gig);
    const expected = this.#savedText.peek();
    const text = writeSet(gig.set.peek(), expected);
    if (!(await this.#target.write(text, expected, this.#added))) return;
    this.#savedText.value = text;
    gig.notices.hint(this.#target.savesAssets ? "Saved." : "Saved. Keep your own timelines in the same folder.");
  }

  /** The fields that were changed on disk are taken over, and the others stay as they are here. */
  async handleFileChange(gig: LivePerformance): Promise<void> {
    const fileText = (await this.#target.read()) ?? this.#savedText.peek();
    const before = readSet(this.#savedText.peek(), this.name);
    const after = readSet(fileText, this.name);
    const names = Object.keys({ ...before, ...after }) as (keyof LiveSet)[];
    const changed = names.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
    this.#savedText.value = fileText;
    gig.changeSet({ bank: gig.set.peek().bank, ...Object.fromEntries(changed.map((name) => [name, after[name]])) });
  }
}
