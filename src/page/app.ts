import { messageOf } from "../base/failure.ts";
import { Fullscreen } from "../player/fullscreen.ts";
import { attachGestures } from "../player/gestures.ts";
import { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import { Steering, type SteeringNews } from "../player/steering.ts";
import { precisionWarning } from "../scene/precision.ts";
import { type Actions, keyCommands } from "./commands.ts";
import { toggleDialog } from "./dom.ts";
import { acceptFiles } from "./file-input.ts";
import { mountGallery } from "./gallery.ts";
import { helpDialog } from "./help.ts";
import { watchIdleness } from "./idle.ts";
import { attachKeyboard } from "./keyboard.ts";
import { mountMinibrotFinder } from "./minibrot-dialog.ts";
import type { Notices } from "./notices.ts";
import { Panel } from "./panel.ts";
import { RecordDialog } from "./recording/dialog.ts";
import { shippedShow, showFromFiles } from "./shows.ts";
import { mountStartButton } from "./start-button.ts";
import { mountTransport } from "./transport.ts";

/** The player with its controls. */
export class App {
  readonly player: Player;
  readonly #notices: Notices;
  #fileName: string;

  constructor(canvas: HTMLCanvasElement, first: Show, notices: Notices) {
    const player = new Player(canvas, first);
    this.player = player;
    this.#notices = notices;
    this.#fileName = first.name;

    const fullscreen = new Fullscreen(document.documentElement);
    const panel = new Panel(player, notices);
    const recorder = new RecordDialog(player, () => this.#fileName);
    const openFile = acceptFiles((files) => this.attempt(async () => this.start(await showFromFiles(files))));
    const toggleGallery = mountGallery(
      (name) => this.attempt(async () => this.start(await shippedShow(name))),
      openFile,
    );
    const actions: Actions = {
      fullscreen: () => this.attempt(() => fullscreen.toggle()),
      gallery: () => this.attempt(toggleGallery),
      panel: () => panel.toggle(),
      record: () => recorder.toggle(),
      help: () => toggleDialog(help),
      findMinibrot: mountMinibrotFinder(player),
      openFile,
    };
    const commands = keyCommands(player, actions);
    const help = helpDialog(commands);
    attachKeyboard(commands, new Steering(player, (news) => this.#tellOfSteering(news)));
    attachGestures(player);
    canvas.addEventListener("dblclick", actions.fullscreen);
    watchIdleness();
    mountStartButton(player);

    const refreshTransport = mountTransport(player, actions);
    const refresh = (): void => {
      if (!document.body.classList.contains("idle") || document.querySelector(".transport:is(:hover, :focus-within)"))
        refreshTransport();
      requestAnimationFrame(refresh);
    };
    refreshTransport();
    refresh();

    player.on("failure", (message) => notices.error(message));
    this.#warnOfLostPrecision();
    this.start(first);
  }

  /** Plays a show from its beginning. */
  start(show: Show): void {
    this.update(show);
    this.player.looping = show.timeline.loop;
    this.player.seek(0);
    this.player.play();
  }

  /** Swaps the timeline under the playhead. */
  update(show: Show): void {
    this.#fileName = show.name;
    this.player.load(show);
    this.#notices.clearError();
    document.title = [...new Set([show.timeline.title ?? show.name, "Escapement"])].join(" – ");
  }

  /** What goes wrong is shown over the last good picture. */
  attempt(action: () => Promise<void>): void {
    action().catch((error: unknown) => this.#notices.error(messageOf(error)));
  }

  #tellOfSteering(news: SteeringNews): void {
    const { c, mode } = this.player.scene;
    const value = `c = ${Number(c[0]).toFixed(5)} ${Number(c[1]) < 0 ? "−" : "+"} ${Math.abs(Number(c[1])).toFixed(5)}i`;
    if (news === "released") this.#notices.clearHint();
    else if (mode !== "julia") this.#notices.hint("c shapes Julia sets, and this is Mandelbrot mode.");
    else
      this.#notices.hint(
        news === "locked" ? `${value} is locked. Press 0 to release it.` : `${value}. Click to lock it.`,
      );
  }

  #warnOfLostPrecision(): void {
    let hasWarned = false;
    this.player.on("frame", () => {
      const { scene, size, engine } = this.player;
      const warning = precisionWarning(scene, size, engine === "cpu" ? "doubles" : "floats");
      if (warning && !hasWarned) this.#notices.hint(warning);
      hasWarned = warning !== undefined;
    });
  }
}
