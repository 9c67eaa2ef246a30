import "./live.css";
import { render } from "preact";
import { Fullscreen } from "../player/fullscreen.ts";
import type { Player } from "../player/player.ts";
import { onOsc } from "../remote/osc.ts";
import { browserSaveTarget, type SaveTarget } from "../storage/save-target.ts";
import { readSet } from "../timeline/format/set.ts";
import { ask } from "../ui/ask.ts";
import { element } from "../ui/dom.ts";
import { showKeys } from "../ui/help.ts";
import { attachKeyboard } from "../ui/keyboard.ts";
import type { Notices } from "../ui/notices.ts";
import { type DeskActions, liveCommands } from "./commands.ts";
import { broadcastState, followRemoteState } from "./follower.ts";
import { handleOscMessage } from "./osc.ts";
import { OutputWindow } from "./output-window.ts";
import { Layout } from "./panels/layout.tsx";
import { startPolling } from "./panels/polling.ts";
import { LivePerformance } from "./performance.ts";
import { SetSaveController, type SetSource } from "./save-controller.ts";
import { LiveSession } from "./session.ts";
import type { SavedTake } from "./take/take-recorder.ts";

export type { SetSource };

/** What the live desk needs from the page that opens it. */
export interface DeskHost {
  readonly player: Player;
  readonly notices: Notices;
  /** The page's parameter panel, which the desk borrows. */
  readonly parameters: HTMLElement;
  openFile(): void;
  /** Called when the user has ended the performance, with a take if that is to be opened in the studio. */
  onClose(take?: SavedTake): void;
}

/** The user interface from which a set is played. It connects a performance to the player, the keys, MIDI and OSC. */
export class LiveDesk {
  readonly #session: LiveSession;
  readonly #saveController: SetSaveController;
  readonly #output: OutputWindow;
  readonly #root = element("div");
  readonly #lifetime = new AbortController();

  private constructor(live: LivePerformance, saveController: SetSaveController, host: DeskHost) {
    const { player, notices, parameters } = host;
    const { signal } = this.#lifetime;
    const session = new LiveSession(live, player, notices);
    this.#session = session;
    this.#saveController = saveController;
    const end = (take?: SavedTake): void =>
      notices.attempt(async () => {
        if (await this.close()) host.onClose(take);
      });
    const actions: DeskActions = {
      addFiles: host.openFile,
      save: () => notices.attempt(() => saveController.save(live)),
      openOutput: () => notices.attempt(async () => this.#output.open()),
      fullscreen: () => notices.attempt(() => fullscreen.toggle()),
      openTake: () => end(live.takes.latest.peek()),
      help: () => showKeys(commands),
      close: () => end(),
    };
    const commands = liveCommands(session, actions);
    this.#output = new OutputWindow(player, commands, notices);
    player.release();
    player.frameSource = live;
    document.body.prepend(this.#root);
    const isDirty = saveController.watch(live, signal);
    render(
      <Layout {...{ session, actions, parameters, isDirty }} name={saveController.name} output={this.#output} />,
      this.#root,
    );
    const fullscreen = new Fullscreen(this.#root.querySelector(".screen") ?? this.#root, signal);

    attachKeyboard(commands, { signal });
    this.#listen(signal);
    if (live.mappings.length > 0) session.connectMidi();
    if (player.engine === "cpu") notices.error("Without WebGL2 there is no flash limiter.");
  }

  /** Loads a set's bank and starts playing. Without a save target, the set is saved through the browser. */
  static async open(source: SetSource, saveTarget: SaveTarget | undefined, host: DeskHost): Promise<LiveDesk> {
    const saveController = new SetSaveController(source, saveTarget ?? browserSaveTarget(source.name), host.notices);
    const live = new LivePerformance(saveController.open(), saveController.readAsset, host.notices);
    await live.loadBank();
    return new LiveDesk(live, saveController, host);
  }

  /** Whether closing would interrupt an audience's picture or a take. */
  get #needsConfirmation(): boolean {
    return this.#output.isOpen.peek() || this.#session.live.takes.isRecording;
  }

  addFiles(files: readonly File[]): Promise<void> {
    return this.#saveController.add(this.#session.live, files);
  }

  handleFileChange(): Promise<void> {
    return this.#saveController.handleFileChange(this.#session.live);
  }

  /** Ends the performance and gives the player back. Returns false if the user chose to play on. */
  async close(): Promise<boolean> {
    const { player, live, midi } = this.#session;
    if (this.#needsConfirmation) {
      const question = "The output window will close, and a take that is under way will be saved.";
      if ((await ask("End the performance?", question, ["End it", "Play on"])) !== "End it") return false;
    }
    live.takes.isRecording = false;
    this.#lifetime.abort();
    this.#output.close();
    live.audioInput.close();
    midi.disconnect();
    player.moveTo(document.body);
    player.frameSource = undefined;
    render(null, this.#root);
    this.#root.remove();
    return true;
  }

  #listen(signal: AbortSignal): void {
    const session = this.#session;
    const stopSmoothing = session.player.on("beforeSourceFrame", (now) => session.midi.advanceTo(now / 1000));
    signal.addEventListener("abort", stopSmoothing);
    addEventListener("beforeunload", (event) => this.#needsConfirmation && event.preventDefault(), { signal });
    addEventListener("pagehide", () => this.#output.close(), { signal });
    onOsc(
      (message) => handleOscMessage(session, message),
      (error) => session.notices.hint(error),
      signal,
    );
    broadcastState(session, signal);
    startPolling(signal);
  }
}

/** Makes a player show what the live desk in another page plays. Returns a function that takes the set's changed text. */
export async function followSet(source: SetSource, player: Player, notices: Notices): Promise<(text: string) => void> {
  const live = new LivePerformance(readSet(source.text, source.name), source.readAsset, notices);
  await live.loadBank();
  followRemoteState(live);
  player.frameSource = live;
  return (text) => live.changeSet(readSet(text, source.name));
}
