import "./live.css";
import { render } from "preact";
import { Fullscreen } from "../player/fullscreen.ts";
import type { Player } from "../player/player.ts";
import { onOsc } from "../remote/osc.ts";
import { browserSaveTarget, type SaveTarget } from "../storage/save-target.ts";
import { readSet } from "../timeline/format/set.ts";
import { ask } from "../ui/ask.ts";
import { element } from "../ui/dom.ts";
import { runKey, showKeys } from "../ui/keyboard.ts";
import type { Notices } from "../ui/notices.ts";
import { type Host, liveCommands } from "./commands.ts";
import { OutputWindow } from "./output-window.ts";
import { pulse } from "./panels/controls.tsx";
import { Layout } from "./panels/layout.tsx";
import { LivePerformance } from "./performance.ts";
import { broadcastState, followRemoteState, handleOscMessage } from "./remote.ts";
import { SetSaveController, type SetSource } from "./save-controller.ts";
import type { SavedTake } from "./take/take-recorder.ts";

export type { SetSource };

const PULSE_MILLISECONDS = 80;

export interface Page {
  readonly player: Player;
  readonly notices: Notices;
  readonly parameters: HTMLElement;
  openFile(): void;
  /** The gig has ended, perhaps for a take to be edited. */
  onClose(take?: SavedTake): void;
}

/** The desk from which a set is played. */
export class LiveDesk {
  readonly #gig: LivePerformance;
  readonly #keeper: SetSaveController;
  readonly #output: OutputWindow;
  readonly #root = element("div");
  readonly #playing = new AbortController();

  private constructor(
    gig: LivePerformance,
    keeper: SetSaveController,
    { player, notices, parameters, openFile, onClose }: Page,
  ) {
    this.#gig = gig;
    this.#keeper = keeper;
    const end = (take?: SavedTake): void => notices.attempt(async () => void ((await this.close()) && onClose(take)));
    let fullscreen: Fullscreen | undefined;
    const host: Host = {
      addFiles: openFile,
      save: () => notices.attempt(() => keeper.save(gig)),
      openOutput: () => notices.attempt(async () => this.#output.open()),
      fullscreen: () => notices.attempt(async () => fullscreen?.toggle()),
      openTake: () => end(gig.takes.latest.peek()),
      help: () => showKeys(commands),
      close: () => end(),
    };
    const commands = liveCommands(gig, host);
    let isTabbing = false;
    const onKey = (event: KeyboardEvent): void => {
      isTabbing ||= event.key === "Tab";
      runKey(commands, event, isTabbing);
    };
    this.#output = new OutputWindow(player, onKey);
    player.release();
    player.frameSource = gig;
    document.body.prepend(this.#root);
    render(
      <Layout {...{ gig, host, parameters }} name={keeper.name} isDirty={keeper.watch(gig)} output={this.#output} />,
      this.#root,
    );
    fullscreen = new Fullscreen(this.#root.querySelector(".screen") ?? this.#root);

    const { signal } = this.#playing;
    const timer = setInterval(() => pulse.value++, PULSE_MILLISECONDS);
    signal.addEventListener("abort", () => clearInterval(timer));
    addEventListener("keydown", onKey, { signal });
    addEventListener(
      "pointerdown",
      () => {
        isTabbing = false;
      },
      { signal },
    );
    addEventListener("beforeunload", (event) => this.#isOnStage && event.preventDefault(), { signal });
    addEventListener("pagehide", () => this.#output.close(), { signal });
    onOsc(
      (message) => handleOscMessage(gig, message),
      (fault) => notices.hint(fault),
      signal,
    );
    broadcastState(gig, signal);
    if (gig.mappings.length > 0) notices.attempt(() => gig.midi.connect());
    if (player.engine === "cpu") notices.error("Without WebGL2 there is no flash limiter.");
  }

  static async open(source: SetSource, home: SaveTarget | undefined, page: Page): Promise<LiveDesk> {
    const keeper = new SetSaveController(source, home ?? browserSaveTarget(source.name));
    const gig = new LivePerformance(keeper.open(), keeper.readAsset, page.player, page.notices);
    await gig.loadBank();
    return new LiveDesk(gig, keeper, page);
  }

  get #isOnStage(): boolean {
    return this.#output.isOpen.peek() || this.#gig.takes.isRecording;
  }

  addFiles(files: readonly File[]): Promise<void> {
    return this.#keeper.add(this.#gig, files);
  }

  handleFileChange(): Promise<void> {
    return this.#keeper.handleFileChange(this.#gig);
  }

  /** False if the user would rather go on. */
  async close(): Promise<boolean> {
    const { player, takes, audioInput, midi } = this.#gig;
    const question = "The output window will close, and a take that is under way will be saved.";
    if (this.#isOnStage && (await ask("End the gig?", question, ["End it", "Play on"])) !== "End it") return false;
    takes.isRecording = false;
    this.#playing.abort();
    this.#output.close();
    audioInput.close();
    midi.disconnect();
    player.moveTo(document.body);
    player.frameSource = undefined;
    render(null, this.#root);
    this.#root.remove();
    return true;
  }
}

/** Shows what the desk in another page plays. Gives the function that reads the set again. */
export async function followSet(source: SetSource, player: Player, notices: Notices): Promise<(text: string) => void> {
  const gig = new LivePerformance(readSet(source.text, source.name), source.readAsset, player, notices);
  await gig.loadBank();
  followRemoteState(gig);
  player.frameSource = gig;
  return (text) => gig.changeSet(readSet(text, source.name));
}
