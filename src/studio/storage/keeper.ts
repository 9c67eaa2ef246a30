import { computed, effect, signal } from "@preact/signals";
import { messageOf } from "../../base/failure.ts";
import { assetsOf } from "../../timeline/format/assets.ts";
import { ask } from "../../ui/ask.ts";
import type { Home } from "../../ui/homes.ts";
import type { Notices } from "../../ui/notices.ts";
import { textOf } from "../document/print.ts";
import type { Editor } from "../editor.ts";
import { forgetUnsaved, keepFiles, keepUnsaved, unsavedOf } from "./recovery.ts";

const REST_MILLISECONDS = 1000;

/** Sees that nothing is lost between an editor and its file. */
export class Keeper {
  readonly home: Home;
  readonly isDirty;
  readonly #editor: Editor;
  readonly #notices: Notices;
  /** The draft that the file holds; none if it holds something else. */
  readonly #saved;
  /** The file's text as it was last seen. */
  #fileText: string;
  #filesKept = 0;
  #turn: Promise<void> = Promise.resolve();

  constructor(editor: Editor, home: Home, notices: Notices) {
    this.home = home;
    this.#editor = editor;
    this.#notices = notices;
    this.#fileText = editor.text;
    this.#saved = signal<object | undefined>(editor.draft.peek());
    this.isDirty = computed(() => editor.draft.value !== this.#saved.value);
  }

  /** Brings back what was left unsaved, and from then on keeps each change. */
  async recover(): Promise<void> {
    const editor = this.#editor;
    const work = await unsavedOf(this.home.id).catch(() => undefined);
    try {
      if (work && work.text !== editor.text) {
        for (const [path, bytes] of work.files)
          if (!editor.assets.files.has(path)) editor.assets.files.set(path, bytes);
        for (const path of work.added) editor.assets.added.add(path);
        await editor.replace(work.text);
        this.#notices.hint("Your unsaved work is back. Undo returns to the file.");
        if (work.savedText !== this.#fileText) this.#inTurn(() => this.#settleConflict(this.#fileText));
      }
    } catch (error) {
      this.#notices.error(`Your unsaved work cannot be opened, and is kept until your next edit. ${messageOf(error)}`);
    }
    const first = editor.show.peek();
    let waiting: number | undefined;
    effect(() => {
      if (editor.show.value === first) return;
      clearTimeout(waiting);
      if (editor.isStrained) waiting = window.setTimeout(() => this.#remember(), REST_MILLISECONDS);
      else this.#remember();
    });
  }

  /** `remark` is said with the news. */
  save(remark = ""): void {
    this.#inTurn(async () => {
      this.#editor.seal();
      const there = (await this.home.read()) ?? this.#fileText;
      if (there !== this.#fileText && !(await this.#settleConflict(there))) return;
      const { assets, timeline } = this.#editor;
      const draft = this.#editor.draft.peek();
      const added = [...assets.files].filter(
        ([path]) => assets.added.has(path) && assetsOf(timeline).some((asset) => asset.path === path),
      );
      if (!(await this.home.write(textOf(draft), there, new Map(added)))) return;
      this.#fileText = textOf(draft);
      this.#saved.value = draft;
      if (this.home.keepsAssets) for (const [path] of added) assets.added.delete(path);
      const loose = this.home.keepsAssets ? [] : added.map(([path]) => path);
      this.#notices.clearError();
      this.#notices.hint(
        loose.length > 0 ? `Saved. Keep ${loose.join(", ")} in the same folder. ${remark}` : `Saved. ${remark}`,
      );
      this.#remember();
    });
  }

  /** The file, or one that it names, has been written by someone. */
  noteChange(): Promise<void> {
    return this.#inTurn(async () => {
      const editor = this.#editor;
      const there = (await this.home.read()) ?? this.#fileText;
      await editor.assets.refresh(assetsOf(editor.timeline));
      if (there === this.#fileText) await editor.replace((draft) => draft);
      else if (this.isDirty.peek()) await this.#settleConflict(there);
      else await this.#load(there);
      this.#notices.clearError();
    });
  }

  async #load(text: string): Promise<void> {
    this.#saved.value = await this.#editor.replace(text);
    this.#fileText = text;
    this.#remember();
  }

  /** True if the user's edits are to stand. */
  async #settleConflict(there: string): Promise<boolean> {
    const answer = await ask(
      "The file has changed",
      `${this.#editor.show.peek().name} was changed on disk, and there are unsaved edits here. If you load it, Undo brings yours back.`,
      ["Load the file", "Keep my edits"],
    );
    if (answer === "Load the file") await this.#load(there);
    else if (answer) {
      this.#fileText = there;
      this.#saved.value = undefined;
    }
    return answer === "Keep my edits";
  }

  #remember(): void {
    const { assets, show, draft } = this.#editor;
    const { id } = this.home;
    const keep = async (): Promise<unknown> => {
      const hasNewFiles = this.#filesKept !== assets.files.size;
      this.#filesKept = this.isDirty.peek() ? assets.files.size : 0;
      if (!this.isDirty.peek()) return forgetUnsaved(id);
      const work = {
        name: show.peek().name,
        text: textOf(draft.peek()),
        savedText: this.#fileText,
        added: [...assets.added],
      };
      return Promise.all([hasNewFiles && keepFiles(id, assets.files), keepUnsaved(id, { format: 1, ...work })]);
    };
    keep().catch((error: unknown) =>
      this.#notices.hint(`The browser cannot keep unsaved work (${messageOf(error)}), so save often.`),
    );
  }

  /** One at a time, so that a save is not taken for someone else's. */
  #inTurn(work: () => Promise<unknown>): Promise<void> {
    this.#turn = this.#turn.then(work).then(
      () => undefined,
      (error: unknown) => this.#notices.error(messageOf(error)),
    );
    return this.#turn;
  }
}
