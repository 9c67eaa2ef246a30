import "./styles/studio.css";
import { computed, effect, untracked } from "@preact/signals";
import { render } from "preact";
import type { GestureTarget } from "../player/gestures.ts";
import type { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import type { Scene } from "../scene/parameters.ts";
import { browserSaveTarget, type SaveTarget } from "../storage/save-target.ts";
import { ask } from "../ui/ask.ts";
import { element } from "../ui/dom.ts";
import { showKeys } from "../ui/help.ts";
import { attachKeyboard } from "../ui/keyboard.ts";
import type { Notices } from "../ui/notices.ts";
import { addFiles } from "./adding.ts";
import { type Host, studioCommands } from "./commands.ts";
import { TIME_TOLERANCE } from "./document/times.ts";
import { Editor } from "./editor.ts";
import { enterValues } from "./keying.ts";
import { withSolo } from "./layers/stack.ts";
import { Layout } from "./panels/layout.tsx";
import { gestureTargetOf } from "./panels/viewport.tsx";
import { Session } from "./session.ts";
import { deleteUnsaved } from "./storage/recovery.ts";
import { SaveController } from "./storage/save-controller.ts";
import { addTrapFile } from "./trap-files.ts";

export { loadLatestUnsaved } from "./storage/recovery.ts";

const GESTURES = [
  { shownAs: "Double-click", help: "On a track, add a key" },
  { shownAs: "Drag", help: "Round keys, select them; then the bars at their ends stretch them" },
];

/** The editor for one timeline. It can be hidden and shown again, and keeps its undo history meanwhile. */
export class Studio {
  readonly #session: Session;
  readonly #host: Host;
  readonly #root = element("div");
  #showing: AbortController | undefined;

  private constructor(session: Session, host: Omit<Host, "help">) {
    const help = (): void => showKeys([...GESTURES, ...studioCommands(session, this.#host)]);
    this.#session = session;
    this.#host = { ...host, help };
  }

  static async open(
    show: Show,
    target: SaveTarget | undefined,
    player: Player,
    notices: Notices,
    host: Omit<Host, "help">,
  ): Promise<Studio> {
    const editor = new Editor(show, (message) => notices.hint(message));
    const saveController = new SaveController(editor, target ?? browserSaveTarget(show.name), notices);
    await saveController.recover();
    return new Studio(new Session(editor, saveController, player, notices), host);
  }

  get isShown(): boolean {
    return this.#showing !== undefined;
  }

  get gestureTarget(): GestureTarget {
    return gestureTargetOf(this.#session);
  }

  /** The show with all the edits so far. */
  get edited(): Show {
    const { editor } = this.#session;
    return { ...editor.show.peek(), text: editor.text };
  }

  show(): void {
    if (this.#showing) return;
    this.#showing = new AbortController();
    const { signal } = this.#showing;
    const session = this.#session;
    const { editor, player } = session;
    if (player.playing) session.togglePlaying();
    document.body.classList.add("editing");
    document.body.prepend(this.#root);
    render(<Layout session={session} host={this.#host} />, this.#root);

    const duration = computed(() => editor.timeline.duration);
    const shotId = computed(() => session.shot.value?.id);
    let lastShotId = shotId.peek();
    const effects = [
      effect(() => {
        const show = editor.show.value;
        const unkeyed = session.unkeyed.value;
        if (player.show.timeline !== show.timeline || !player.show.isDraft) player.load({ ...show, isDraft: true });
        player.release();
        player.hold(unkeyed);
      }),
      effect(() => {
        player.range = session.range.value;
      }),
      // While paused on a shot's start, the transition is skipped. The shot's first keys are made there, and it would
      // hide them.
      effect(() => {
        const start = session.shot.value?.start ?? Number.NaN;
        player.skipsTransitions = !session.isPlaying.value && Math.abs(session.time.value - start) < TIME_TOLERANCE;
      }),
      effect(() => {
        const solo = session.solo.value;
        player.preview = solo && ((timeline) => withSolo(timeline, solo));
      }),
      // Unkeyed changes belong to the shot in which they were made, and a layer is edited only while it shows.
      effect(() => {
        if (shotId.value !== lastShotId) {
          lastShotId = shotId.value;
          session.overrides.release();
          if (session.block.peek()?.kind === "layer" && !session.layer.peek()) session.selectBlock(undefined);
        }
      }),
      effect(() => {
        const length = duration.value;
        untracked(() => session.showTimes(0, length));
      }),
    ];
    signal.addEventListener("abort", () => {
      for (const stop of effects) stop();
    });
    attachKeyboard(studioCommands(session, this.#host), { signal });
    this.#endGesturesAtPointerEvents(signal);
    const follow = (): void => {
      if (signal.aborted) return;
      session.syncWithPlayer();
      requestAnimationFrame(follow);
    };
    follow();
  }

  hide(): void {
    const { editor, player } = this.#session;
    editor.endGesture();
    this.#showing?.abort();
    this.#showing = undefined;
    document.body.prepend(player.canvas);
    render(null, this.#root);
    this.#root.remove();
    document.body.classList.remove("editing");
    player.range = undefined;
    player.skipsTransitions = false;
    player.preview = undefined;
  }

  /** Whether the timeline may be closed. If it has unsaved edits, the user is asked. */
  async mayClose(): Promise<boolean> {
    const { saveController, editor } = this.#session;
    if (!saveController.isDirty.peek()) return true;
    const answer = await ask("Unsaved edits", `${editor.show.peek().name} has edits that are not saved.`, [
      "Discard them",
      "Keep editing",
    ]);
    // A browser that blocks storage has nothing to delete.
    if (answer === "Discard them") await deleteUnsaved(saveController.target.id).catch(() => undefined);
    return answer === "Discard them";
  }

  handleFileChange(): Promise<void> {
    return this.#session.saveController.handleFileChange();
  }

  enter(values: Partial<Scene>): void {
    enterValues(this.#session, values);
  }

  /** Replaces the whole timeline, as one step that can be undone, and goes to its start. */
  async replaceWith(text: string): Promise<void> {
    const session = this.#session;
    if (!(await session.editor.loadText(text))) return;
    session.overrides.release();
    session.selectBlock(undefined);
    session.range.value = undefined;
    session.seek(0);
  }

  addTrapFile(file: File): Promise<void> {
    return addTrapFile(this.#session, file, this.#session.layer.peek());
  }

  addFiles(files: readonly File[]): Promise<void> {
    return addFiles(this.#session, files);
  }

  #endGesturesAtPointerEvents(signal: AbortSignal): void {
    const { editor } = this.#session;
    let isPressed = false;
    const onPress = (): void => {
      isPressed = true;
      editor.endGesture();
    };
    // The gesture ends in a later task, since what a control does at the release still belongs to its drag.
    const onEnd = ({ type }: Event): void => {
      isPressed &&= type === "focusout";
      setTimeout(() => isPressed || editor.endGesture());
    };

    addEventListener("pointerdown", onPress, { signal, capture: true });
    for (const type of ["pointerup", "pointercancel", "focusout"]) addEventListener(type, onEnd, { signal });
  }
}
