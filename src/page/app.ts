import { Fullscreen } from "../player/fullscreen.ts";
import { attachGestures } from "../player/gestures.ts";
import { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import { Steering, type SteeringEvent } from "../player/steering.ts";
import { RecordDialog } from "../recording/dialog.ts";
import { precisionWarning } from "../scene/precision.ts";
import { toggleDialog } from "../ui/dom.ts";
import { helpDialog } from "../ui/help.ts";
import type { Notices } from "../ui/notices.ts";
import { type Actions, GESTURES, keyCommands } from "./commands.ts";
import { DocumentController } from "./document-controller.ts";
import { acceptFiles } from "./file-input.ts";
import { mountGallery } from "./gallery.ts";
import { watchIdleness } from "./idle.ts";
import { attachKeyboard } from "./keyboard.ts";
import { mountMinibrotFinder } from "./minibrot-dialog.ts";
import { controlByOsc } from "./osc.ts";
import { ParameterPanel } from "./parameter-panel.ts";
import { shippedShow } from "./shows.ts";
import { mountStartButton } from "./start-button.ts";
import { mountTransport } from "./transport.ts";

/** The player with its controls. */
export class App {
  readonly player: Player;
  readonly documents: DocumentController;
  readonly #notices: Notices;

  constructor(canvas: HTMLCanvasElement, first: Show, notices: Notices) {
    const player = new Player(canvas, first);
    this.player = player;
    this.#notices = notices;

    const fullscreen = new Fullscreen(document.documentElement);
    const panel = new ParameterPanel(player, notices);
    const recordDialog = new RecordDialog(player, () => this.documents.current);
    const openFile = acceptFiles((files) => notices.attempt(() => this.documents.openFiles(files)));
    this.documents = new DocumentController(player, first, notices, {
      openFile,
      parameters: panel.element,
      record: () => recordDialog.toggle(),
    });
    const toggleGallery = mountGallery(
      (name) => notices.attempt(async () => this.documents.start(await shippedShow(name))),
      openFile,
    );
    const actions: Actions = {
      fullscreen: () => notices.attempt(() => fullscreen.toggle()),
      gallery: () => notices.attempt(toggleGallery),
      edit: () => notices.attempt(() => this.documents.openStudio()),
      perform: () => notices.attempt(() => this.documents.openLiveDesk()),
      panel: () => panel.toggle(),
      record: () => recordDialog.toggle(),
      help: () => toggleDialog(help),
      findMinibrot: mountMinibrotFinder(player),
      openFile,
    };
    const commands = keyCommands(player, actions);
    const help = helpDialog([...GESTURES, ...commands]);
    attachKeyboard(
      commands,
      new Steering(player, (event) => this.#showSteeringHint(event)),
      () => this.documents.isPlayerOnly,
    );
    // A slip of the hand must not move the picture of a gig.
    attachGestures(canvas, () =>
      player.frameSource
        ? { scene: player.scene, hold: () => undefined }
        : (this.documents.studio?.gestureTarget ?? player),
    );
    controlByOsc(player);
    canvas.addEventListener("dblclick", () => this.documents.isPlayerOnly && actions.fullscreen());
    watchIdleness();
    mountStartButton(player);

    const refreshTransport = mountTransport(player, actions);
    const refresh = (): void => {
      const isVisible =
        !document.body.classList.contains("idle") || document.querySelector(".transport:is(:hover, :focus-within)");
      if (isVisible && this.documents.isPlayerOnly) refreshTransport();
      requestAnimationFrame(refresh);
    };
    refreshTransport();
    refresh();

    player.on("failure", (message) => notices.error(message));
    this.#warnOfLostPrecision();
  }

  #showSteeringHint(event: SteeringEvent): void {
    const { c, mode } = this.player.scene;
    const value = `c = ${Number(c[0]).toFixed(5)} ${Number(c[1]) < 0 ? "−" : "+"} ${Math.abs(Number(c[1])).toFixed(5)}i`;
    if (event === "released") this.#notices.clearHint();
    else if (mode !== "julia") this.#notices.hint("c shapes Julia sets, and this is Mandelbrot mode.");
    else
      this.#notices.hint(
        event === "locked" ? `${value} is locked. Press 0 to release it.` : `${value}. Click to lock it.`,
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
