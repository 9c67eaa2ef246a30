import type { Steering } from "../player/steering.ts";
import { isTyping } from "../ui/dom.ts";
import type { KeyCommand } from "./commands.ts";

export function attachKeyboard(commands: readonly KeyCommand[], steering: Steering, isActive: () => boolean): void {
  // Space presses a button only for someone who got to it with Tab. After a click it still plays and pauses.
  let isTabbing = false;
  addEventListener("pointerdown", () => {
    isTabbing = false;
  });

  addEventListener("keydown", (event) => {
    isTabbing ||= event.key === "Tab";
    // AltGr, which some layouts need for "?", comes as Ctrl with Alt.
    if (!isActive() || event.defaultPrevented || event.metaKey || event.ctrlKey !== event.altKey || isTyping(event))
      return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const openDialog = document.querySelector<HTMLDialogElement>("dialog[open]");
    if (openDialog && openDialog.dataset.key !== key) return;

    if (key === " ") {
      if (isTabbing && event.target instanceof Element && event.target.matches("button, [type=checkbox]")) return;
      event.preventDefault();
      steering.keyDown();
      return;
    }
    const command = commands.find(({ keys }) => keys.includes(key));
    // Tweakpane's sliders take the arrows for themselves.
    if (!command || (key.startsWith("Arrow") && event.target instanceof Element && event.target.closest(".panel")))
      return;
    event.preventDefault();
    if (!event.repeat || command.keys.length > 1) command.run(command.keys.indexOf(key), event.shiftKey);
  });

  addEventListener("keyup", ({ key }) => {
    if (key === " ") steering.keyUp();
  });
}
