import { signal } from "@preact/signals";
import { Failure } from "../base/failure.ts";
import { Fullscreen } from "../player/fullscreen.ts";
import type { Player } from "../player/player.ts";
import { attachKeyboard, type Command, command } from "../ui/keyboard.ts";
import type { Notices } from "../ui/notices.ts";

const STYLE =
  "html, body { margin: 0; height: 100%; overflow: hidden; background: #000; cursor: none } canvas { display: block; width: 100%; height: 100%; object-fit: contain }";

/**
 * A popup that holds the player's own canvas and nothing else. While it is open, its animation frames drive the player.
 */
export class OutputWindow {
  readonly isOpen = signal(false);
  readonly #player: Player;
  readonly #commands: readonly Command[];
  readonly #notices: Notices;
  #window: Window | undefined;

  /** The desk's `commands` work in the output window too. */
  constructor(player: Player, commands: readonly Command[], notices: Notices) {
    this.#notices = notices;
    this.#player = player;
    this.#commands = commands;
  }

  open(): void {
    this.#window?.focus();
    if (this.#window) return;
    const popup = open("", "", "popup,width=960,height=540");
    if (!popup) throw new Failure("The browser blocked the output window. Allow pop-ups for this page.");
    const { document: popupDocument } = popup;
    const formerParent = this.#player.canvas.parentElement ?? document.body;
    const fullscreen = new Fullscreen(popupDocument.documentElement);
    const toggleFullscreen = (): void => this.#notices.attempt(() => fullscreen.toggle());
    popupDocument.title = "Escapement output: double-click for fullscreen";
    popupDocument.head.append(Object.assign(popupDocument.createElement("style"), { textContent: STYLE }));
    popup.addEventListener("dblclick", toggleFullscreen);
    popup.addEventListener("contextmenu", (event) => event.preventDefault());
    const ownFullscreen = command("f", "Fullscreen", toggleFullscreen);
    attachKeyboard([ownFullscreen, ...this.#commands], { view: popup });
    popup.addEventListener("pagehide", () => {
      this.#player.moveTo(formerParent);
      this.#window = undefined;
      this.isOpen.value = false;
    });
    this.#player.moveTo(popupDocument.body);
    this.#window = popup;
    this.isOpen.value = true;
  }

  close(): void {
    const popup = this.#window;
    popup?.dispatchEvent(new Event("pagehide"));
    popup?.close();
  }
}
