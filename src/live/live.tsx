import "./live.css";
import { render } from "preact";
import { Fullscreen } from "../player/fullscreen.ts";
import type { Player } from "../player/player.ts";
import { readSet } from "../timeline/format/set.ts";
import { ask } from "../ui/ask.ts";
import { element } from "../ui/dom.ts";
import { browserHome, type Home } from "../ui/homes.ts";
import { runKey, showKeys } from "../ui/keys.ts";
import type { Notices } from "../ui/notices.ts";
import { onOsc } from "../ui/remote.ts";
import { type Host, liveCommands } from "./commands.ts";
import { Gig } from "./gig.ts";
import { OutputWindow } from "./output-window.ts";
import { pulse } from "./panels/controls.tsx";
import { Layout } from "./panels/layout.tsx";
import { follow, lead, takeMessage } from "./remote.ts";
import { SetKeeper, type SetSource } from "./set-keeper.ts";
import type { KeptTake } from "./take/takes.ts";

export type { SetSource };

const PULSE_MILLISECONDS = 80;

export interface Page {
  readonly player: Player;
  readonly notices: Notices;
  readonly parameters: HTMLElement;
  openFile(): void;
  /** The gig has ended, perhaps for a take to be edited. */
  onClose(take?: KeptTake): void;
}

/** The desk from which a set is played. */
export class Live {
  readonly #gig: Gig;
  readonly #keeper: SetKeeper;
  readonly #output: OutputWindow;
  readonly #root = element("div");
  readonly #playing = new AbortController();

  private constructor(gig: Gig, keeper: SetKeeper, { player, notices, parameters, openFile, onClose }: Page) {
    this.#gig = gig;
    this.#keeper = keeper;
    const end = (take?: KeptTake): void => notices.attempt(async () => void ((await this.close()) && onClose(take)));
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
    player.director = gig;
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
      (message) => takeMessage(gig, message),
      (fault) => notices.hint(fault),
      signal,
    );
    lead(gig, signal);
    if (gig.mappings.length > 0) notices.attempt(() => gig.midi.connect());
    if (player.engine === "cpu") notices.error("Without WebGL2 there is no flash limiter.");
  }

  static async open(source: SetSource, home: Home | undefined, page: Page): Promise<Live> {
    const keeper = new SetKeeper(source, home ?? browserHome(source.name));
    const gig = new Gig(keeper.open(), keeper.readAsset, page.player, page.notices);
    await gig.load();
    return new Live(gig, keeper, page);
  }

  get #isOnStage(): boolean {
    return this.#output.isOpen.peek() || this.#gig.takes.isRecording;
  }

  addFiles(files: readonly File[]): Promise<void> {
    return this.#keeper.add(this.#gig, files);
  }

  noteFileChange(): Promise<void> {
    return this.#keeper.noteChange(this.#gig);
  }

  /** False if the user would rather go on. */
  async close(): Promise<boolean> {
    const { player, takes, input, midi } = this.#gig;
    const question = "The output window will close, and a take that is under way will be saved.";
    if (this.#isOnStage && (await ask("End the gig?", question, ["End it", "Play on"])) !== "End it") return false;
    takes.isRecording = false;
    this.#playing.abort();
    this.#output.close();
    input.close();
    midi.disconnect();
    player.moveTo(document.body);
    player.director = undefined;
    render(null, this.#root);
    this.#root.remove();
    return true;
  }
}

/** Shows what the desk in another page plays. Gives the function that reads the set again. */
export async function followSet(source: SetSource, player: Player, notices: Notices): Promise<(text: string) => void> {
  const gig = new Gig(readSet(source.text, source.name), source.readAsset, player, notices);
  await gig.load();
  follow(gig);
  player.director = gig;
  return (text) => gig.change(readSet(text, source.name));
}
