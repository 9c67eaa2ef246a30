import { isTyping } from "../ui/dom.ts";
import type { Command } from "./commands.ts";

/** With Shift these two give other characters, which differ between layouts. */
const BY_PLACE: Readonly<Record<string, string>> = { Comma: ",", Period: "." };

function nameOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const plain = key === " " ? "Space" : key.length === 1 ? key.toLowerCase() : key;
  // AltGr, which some layouts need for brackets, comes as Ctrl with Alt.
  if (metaKey || (ctrlKey && !altKey)) return `Ctrl+${plain}`;
  return (shiftKey && plain !== "?" && BY_PLACE[code]) || plain;
}

/** Runs the command for a key, unless what has the focus has its own use for it. */
export function runKey(commands: readonly Command[], event: KeyboardEvent, isTabbing: boolean): void {
  const name = nameOf(event);
  const target = event.target instanceof HTMLElement ? event.target : document.body;
  if (event.defaultPrevented || (name !== "Ctrl+s" && document.querySelector("dialog[open]"))) return;
  if (name === "Ctrl+s" && isTyping(event)) target.blur();
  else if (isTyping(event) && !(target.matches("select") && name.startsWith("Ctrl+"))) return;
  if (name === "Space" && isTabbing && target.matches("button, [type=checkbox]")) return;
  if (name.startsWith("Arrow") && target.closest(".tp-rotv")) return;
  const command = commands.find(({ keys }) => keys.includes(name));
  if (!command) return;
  event.preventDefault();
  if (!event.repeat || /^(Arrow|Ctrl\+[yz]|[-+=,.[\]])/.test(name))
    command.run(command.keys.indexOf(name), event.shiftKey);
}
