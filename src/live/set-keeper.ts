import { computed, effect, signal } from "@preact/signals";
import { assertAssetSize, type ReadAsset } from "../timeline/format/assets.ts";
import { type LiveSet, readSet, writeSet } from "../timeline/format/set.ts";
import type { Home } from "../ui/homes.ts";
import type { Gig } from "./gig.ts";

/** A set's text, and where its files come from. */
export interface SetSource {
  readonly name: string;
  readonly text: string;
  readonly readAsset: ReadAsset;
}

/** Stored by released versions, so a change of its shape needs a new `format`. */
interface Unsaved {
  readonly format: 1;
  readonly text: string;
  readonly savedText: string;
}

/** Sees that nothing is lost between a gig and its file. */
export class SetKeeper {
  readonly name: string;
  readonly #source: SetSource;
  readonly #home: Home;
  readonly #saved;
  /** Files from the user, which are not beside the set yet. */
  readonly #added = new Map<string, Uint8Array<ArrayBuffer>>();

  constructor(source: SetSource, home: Home) {
    this.name = source.name;
    this.#source = source;
    this.#home = home;
    this.#saved = signal(source.text);
  }

  get #slot(): string {
    return `escapement set ${this.#home.id}`;
  }

  readonly readAsset: ReadAsset = async (asset) => this.#added.get(asset.path) ?? this.#source.readAsset(asset);

  /** With what was left unsaved, unless the file has changed since. */
  open(): LiveSet {
    const saved = readSet(this.#source.text, this.name);
    try {
      const left: Unsaved = JSON.parse(localStorage.getItem(this.#slot) ?? "{}");
      return left.format === 1 && left.savedText === this.#source.text ? readSet(left.text, this.name) : saved;
    } catch {
      return saved;
    }
  }

  /** Keeps each change in the browser. Gives whether there is any. */
  watch({ set }: Gig): { readonly value: boolean } {
    const text = computed(() => writeSet(set.value, this.#saved.value));
    effect(() => {
      const unsaved: Unsaved = { format: 1, text: text.value, savedText: this.#saved.value };
      if (unsaved.text === unsaved.savedText) localStorage.removeItem(this.#slot);
      else localStorage.setItem(this.#slot, JSON.stringify(unsaved));
    });
    return computed(() => text.value !== this.#saved.value);
  }

  /** Timelines get pads, and the other files are there for them. */
  async add(gig: Gig, files: readonly File[]): Promise<void> {
    for (const file of files) {
      assertAssetSize({ kind: "timeline", path: file.name }, file.size);
      this.#added.set(file.name, new Uint8Array(await file.arrayBuffer()));
    }
    const { bank } = gig.set.peek();
    const names = files.map(({ name }) => name).filter((name) => /\.jsonc?$/i.test(name) && !bank.includes(name));
    gig.change(readSet(writeSet({ ...gig.set.peek(), bank: [...bank, ...names] }, this.#saved.peek()), this.name));
  }

  async save(gig: Gig): Promise<void> {
    if (((await this.#home.read()) ?? this.#saved.peek()) !== this.#saved.peek()) await this.noteChange(gig);
    const expected = this.#saved.peek();
    const text = writeSet(gig.set.peek(), expected);
    if (!(await this.#home.write(text, expected, this.#added))) return;
    this.#saved.value = text;
    gig.notices.hint(this.#home.keepsAssets ? "Saved." : "Saved. Keep your own timelines in the same folder.");
  }

  /** The fields that were changed on disk are taken over, and the others stay as they are here. */
  async noteChange(gig: Gig): Promise<void> {
    const there = (await this.#home.read()) ?? this.#saved.peek();
    const before = readSet(this.#saved.peek(), this.name);
    const after = readSet(there, this.name);
    const names = Object.keys({ ...before, ...after }) as (keyof LiveSet)[];
    const changed = names.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
    this.#saved.value = there;
    gig.change({ bank: gig.set.peek().bank, ...Object.fromEntries(changed.map((name) => [name, after[name]])) });
  }
}
