import { isTyping, toggleDialog } from "./dom.ts";
import { helpDialog } from "./help.ts";

export interface Command {
  /** Such as "Ctrl+z". Ctrl is also ⌘. */
  readonly keys: readonly string[];
  readonly shownAs: string;
  readonly help: string;
  /** `index` tells which of the keys it was. */
  run(index: number, withShift: boolean): void;
}

export function command(
  keys: string,
  help: string,
  run: Command["run"],
  shownAs = keys.replace(/\b[a-z]\b/g, (letter) => letter.toUpperCase()),
): Command {
  return { keys: keys.split(" "), shownAs, help, run };
}

export function showKeys(entries: Parameters<typeof helpDialog>[0]): void {
  const box = helpDialog(entries);
  box.classList.add("wide");
  box.addEventListener("close", () => box.remove());
  toggleDialog(box);
}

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
  if (name.startsWith("Arrow") && target.closest(".tp-rotv, [type=range]")) return;
  // A number is its key, whatever the layout or Shift makes of it.
  const digit = name.startsWith("Ctrl+") ? undefined : /^Digit(\d)$/.exec(event.code)?.[1];
  const known = [name, digit].find((each) => each && commands.some(({ keys }) => keys.includes(each))) ?? name;
  const found = commands.find(({ keys }) => keys.includes(known));
  if (!found) return;
  event.preventDefault();
  if (!event.repeat || /^(Arrow|Ctrl\+[yz]|[-+=,.[\]])/.test(name))
    found.run(found.keys.indexOf(known), event.shiftKey);
}
