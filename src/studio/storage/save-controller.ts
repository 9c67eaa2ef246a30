import { computed, effect, signal } from "@preact/signals";
import { messageOf } from "../../base/failure.ts";
import { TaskQueue } from "../../base/task-queue.ts";
import type { SaveTarget } from "../../storage/save-target.ts";
import { assetsOf } from "../../timeline/format/assets.ts";
import { ask } from "../../ui/ask.ts";
import type { Notices } from "../../ui/notices.ts";
import { textOf } from "../document/print.ts";
import type { Editor } from "../editor.ts";
import { deleteUnsaved, loadUnsaved, storeFiles, storeUnsaved } from "./recovery.ts";

const BACKUP_DELAY_MILLISECONDS = 1000;

/**
 * Saves an editor's draft, backs unsaved work up in the browser, and handles changes that are made to the file on disk.
 */
export class SaveController {
  readonly target: SaveTarget;
  readonly isDirty;
  readonly #editor: Editor;
  readonly #notices: Notices;
  /** The draft that the file holds. Undefined if the file holds a text that the editor never loaded. */
  readonly #savedDraft;
  /** The file's text when it was last read or written. */
  #fileText: string;
  #backedUpFileCount = 0;
  /** Saves and reloads take turns, so that the studio's own save is not mistaken for a change by someone else. */
  readonly #fileTasks = new TaskQueue();

  constructor(editor: Editor, target: SaveTarget, notices: Notices) {
    this.target = target;
    this.#editor = editor;
    this.#notices = notices;
    this.#fileText = editor.text;
    this.#savedDraft = signal<object | undefined>(editor.draft.peek());
    this.isDirty = computed(() => editor.draft.value !== this.#savedDraft.value);
  }

  /** Restores the work that was left unsaved, and from then on backs up each change. */
  async recover(): Promise<void> {
    const editor = this.#editor;
    const work = await loadUnsaved(this.target.id).catch(() => undefined);
    try {
      if (work && work.text !== editor.text) {
        for (const [path, bytes] of work.files)
          if (!editor.assets.files.has(path)) editor.assets.files.set(path, bytes);
        for (const path of work.added) editor.assets.added.add(path);
        await editor.loadText(work.text);
        this.#notices.hint("Your unsaved work is back. Undo returns to the file.");
        if (work.savedText !== this.#fileText) this.#enqueue(() => this.#resolveConflict(this.#fileText));
      }
    } catch (error) {
      this.#notices.error(`Your unsaved work cannot be opened, and is kept until your next edit. ${messageOf(error)}`);
    }
    const first = editor.show.peek();
    let timer: number | undefined;
    effect(() => {
      if (editor.show.value === first) return;
      clearTimeout(timer);
      if (editor.isInSlowGesture) timer = window.setTimeout(() => this.#backUp(), BACKUP_DELAY_MILLISECONDS);
      else this.#backUp();
    });
  }

  /** `remark` is added to the message that confirms the save. */
  save(remark = ""): void {
    this.#enqueue(async () => {
      this.#editor.endGesture();
      const diskText = (await this.target.read()) ?? this.#fileText;
      if (diskText !== this.#fileText && !(await this.#resolveConflict(diskText))) return;
      const { assets, timeline } = this.#editor;
      const draft = this.#editor.draft.peek();
      const added = [...assets.files].filter(
        ([path]) => assets.added.has(path) && assetsOf(timeline).some((asset) => asset.path === path),
      );
      if (!(await this.target.write(textOf(draft), diskText, new Map(added)))) return;
      this.#fileText = textOf(draft);
      this.#savedDraft.value = draft;
      if (this.target.savesAssets) for (const [path] of added) assets.added.delete(path);
      const unsavedPaths = this.target.savesAssets ? [] : added.map(([path]) => path);
      this.#notices.clearError();
      this.#notices.hint(
        unsavedPaths.length > 0
          ? `Saved. Keep ${unsavedPaths.join(", ")} in the same folder. ${remark}`
          : `Saved. ${remark}`,
      );
      this.#backUp();
    });
  }

  /** Call when the timeline's file, or a file that it names, has changed on disk. */
  handleFileChange(): Promise<void> {
    return this.#enqueue(async () => {
      const editor = this.#editor;
      const diskText = (await this.target.read()) ?? this.#fileText;
      await editor.assets.refresh(assetsOf(editor.timeline));
      if (diskText === this.#fileText) await editor.applyAndLoad((draft) => draft);
      else if (this.isDirty.peek()) await this.#resolveConflict(diskText);
      else await this.#load(diskText);
      this.#notices.clearError();
    });
  }

  async #load(text: string): Promise<void> {
    const draft = await this.#editor.loadText(text);
    // The user made an edit while the text was loading.
    if (!draft) return void (await this.#resolveConflict(text));
    this.#savedDraft.value = draft;
    this.#fileText = text;
    this.#backUp();
  }

  /** Asks whether to load the changed file or keep the edits. Returns true if the edits are kept. */
  async #resolveConflict(diskText: string): Promise<boolean> {
    const answer = await ask(
      "The file has changed",
      `${this.#editor.show.peek().name} was changed on disk, and there are unsaved edits here. If you load it, Undo brings yours back.`,
      ["Load the file", "Keep my edits"],
    );
    if (answer === "Load the file") await this.#load(diskText);
    else if (answer) {
      this.#fileText = diskText;
      this.#savedDraft.value = undefined;
    }
    return answer === "Keep my edits";
  }

  #backUp(): void {
    const { assets, show, draft } = this.#editor;
    const { id } = this.target;
    const store = async (): Promise<unknown> => {
      const hasNewFiles = this.#backedUpFileCount !== assets.files.size;
      this.#backedUpFileCount = this.isDirty.peek() ? assets.files.size : 0;
      if (!this.isDirty.peek()) return deleteUnsaved(id);
      const work = {
        name: show.peek().name,
        text: textOf(draft.peek()),
        savedText: this.#fileText,
        added: [...assets.added],
      };
      return Promise.all([hasNewFiles && storeFiles(id, assets.files), storeUnsaved(id, { format: 1, ...work })]);
    };
    store().catch((error: unknown) =>
      this.#notices.hint(`The browser cannot keep unsaved work (${messageOf(error)}), so save often.`),
    );
  }

  async #enqueue(task: () => Promise<unknown>): Promise<void> {
    await this.#fileTasks.run(task).catch((error: unknown) => this.#notices.error(messageOf(error)));
  }
}
