import { Fullscreen } from "../player/fullscreen.ts";
import { attachGestures, type GestureTarget } from "../player/gestures.ts";
import { Player } from "../player/player.ts";
import type { Playable, Show } from "../player/show.ts";
import { Steering, type SteeringEvent } from "../player/steering.ts";
import { RecordDialog } from "../recording/dialog.ts";
import { sceneWarning } from "../scene/warnings.ts";
import { NO_TITLE_ASSETS } from "../titles/assets.ts";
import { titleWarnings } from "../titles/warnings.ts";
import { toggleDialog } from "../ui/dom.ts";
import { helpDialog } from "../ui/help.ts";
import { attachKeyboard } from "../ui/keyboard.ts";
import type { Notices } from "../ui/notices.ts";
import { type Actions, helpEntries, playerCommands } from "./commands.ts";
import { DocumentController } from "./document-controller.ts";
import { acceptFiles } from "./file-input.ts";
import { mountGallery } from "./gallery.ts";
import { watchIdleness } from "./idle.ts";
import { mountLoopFinder } from "./loop-dialog.ts";
import { mountMinibrotFinder } from "./minibrot-dialog.ts";
import { controlByOsc } from "./osc.ts";
import { ParameterPanel } from "./parameter-panel.ts";
import { trackPointer } from "./pointer.ts";
import { mountSelfTest } from "./self-test-dialog.ts";
import { shippedShow } from "./shows.ts";
import { mountStartButton } from "./start-button.ts";
import { mountTransport } from "./transport.ts";

/** The page's player, with its controls, its dialogs and its keys. */
export class App {
  readonly player: Player;
  readonly documents: DocumentController;
  readonly runSelfTest: () => void;
  readonly #notices: Notices;

  constructor(canvas: HTMLCanvasElement, first: Show, notices: Notices) {
    const player = new Player(canvas, first);
    this.player = player;
    this.#notices = notices;
    this.runSelfTest = mountSelfTest(player);

    const fullscreen = new Fullscreen(document.documentElement);
    const panel = new ParameterPanel(player, notices);
    const recordDialog = new RecordDialog(player, () => this.documents.current);
    const openFile = acceptFiles(
      (files, use) => notices.attempt(() => this.documents.openFiles(files, use)),
      () => this.documents.pictureUses,
    );
    const pointedSpot = trackPointer(player);
    const findLoop = mountLoopFinder(player, pointedSpot, () => this.documents, notices);
    this.documents = new DocumentController(player, first, notices, {
      openFile,
      parameters: panel.element,
      findLoop,
      record: () => recordDialog.toggle(),
    });
    const toggleGallery = mountGallery(
      (name) => notices.attempt(async () => this.documents.start(await shippedShow(name))),
      openFile,
    );
    const actions: Actions = {
      toggleFullscreen: () =>
        notices.attempt(async () => {
          await fullscreen.toggle();
          if (fullscreen.isOn && !fullscreen.keepsScreenAwake)
            notices.hint("This browser cannot keep the screen awake. For a long show, turn off the screen saver.");
        }),
      toggleGallery: () => notices.attempt(toggleGallery),
      openStudio: () => notices.attempt(() => this.documents.openStudio()),
      openLiveDesk: () => notices.attempt(() => this.documents.openLiveDesk()),
      togglePanel: () => panel.toggle(),
      toggleRecordDialog: () => recordDialog.toggle(),
      toggleHelp: () => toggleDialog(help),
      findMinibrot: mountMinibrotFinder(player, pointedSpot),
      findLoop,
      runSelfTest: this.runSelfTest,
      openFile,
    };
    const steering = new Steering(player, (event) => this.#showSteeringHint(event));
    const commands = playerCommands(player, steering, actions);
    const help = helpDialog(helpEntries(commands));
    attachKeyboard(commands, {
      // Alt with a key belongs to the browser, as Alt+← does. AltGr arrives as Ctrl with Alt.
      accepts: ({ altKey, ctrlKey }) => this.documents.isPlayerOnly && !(altKey && !ctrlKey),
      // The transport's slider does not keep the arrows, which seek by whole seconds there too.
      arrowControls: ".panel",
    });
    attachGestures(canvas, () => this.#gestureTarget());
    controlByOsc(player);
    canvas.addEventListener("dblclick", () => this.documents.isPlayerOnly && actions.toggleFullscreen());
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
    this.#warnOfScene();
    this.#warnOfTitles();
  }

  #gestureTarget(): GestureTarget {
    // Gestures are ignored in a performance, where a slip of the hand must not move the picture.
    if (this.player.frameSource) return { scene: this.player.scene, hold: () => undefined };
    return this.documents.studio?.gestureTarget ?? this.player;
  }

  #showSteeringHint(event: SteeringEvent): void {
    const { c, mode } = this.player.scene;
    const re = Number(c[0]);
    const im = Number(c[1]);
    const value = `c = ${re.toFixed(5)} ${im < 0 ? "−" : "+"} ${Math.abs(im).toFixed(5)}i`;
    if (event === "released") this.#notices.clearHint();
    else if (mode !== "julia") this.#notices.hint("c shapes Julia sets, and this is Mandelbrot mode.");
    else if (event === "locked") this.#notices.hint(`${value} is locked. Press 0 to release it.`);
    else this.#notices.hint(`${value}. Click to lock it.`);
  }

  /** The warning waits for a show's first frame, since opening a show clears the notices. */
  #warnOfTitles(): void {
    let checked: Playable | undefined;
    let lastWarning = "";
    this.player.on("frame", () => {
      const { show } = this.player;
      if (show === checked) return;
      checked = show;
      const warning = titleWarnings(show.timeline, show.titleAssets ?? NO_TITLE_ASSETS).join("\n");
      if (warning && warning !== lastWarning) this.#notices.warn(warning);
      lastWarning = warning;
    });
  }

  #warnOfScene(): void {
    let hasWarned = false;
    this.player.on("frame", () => {
      const { scene, size, engine } = this.player;
      const warning = sceneWarning(scene, size, engine === "cpu" ? "doubles" : "floats");
      if (warning && !hasWarned) this.#notices.hint(warning);
      hasWarned = warning !== undefined;
    });
  }
}
