// Keyboard shortcuts, for the player, the studio and the live desk.
import type { HelpEntry } from "./help.ts";

/** A keyboard shortcut, which is also a line of the help. */
export interface Command extends HelpEntry {
  /** Names such as "k", "Space", "ArrowLeft" and "Ctrl+z". Ctrl stands for ⌘ too. */
  readonly keys: readonly string[];
  /** The class of a dialog that the key opens and closes. While a dialog is open, other commands are off. */
  readonly togglesDialog?: string;
  /** `index` is the pressed key's position in `keys`. */
  run(index: number, withShift: boolean): void;
  /** Called when one of the keys comes up, whether or not the key's press ran the command. */
  onKeyUp?(): void;
}

/** `keys` are separated by spaces. */
export function command(
  keys: string,
  help: string,
  run: Command["run"],
  shownAs = keys.replace(/\b[a-z]\b/g, (letter) => letter.toUpperCase()),
): Command {
  return { keys: keys.split(" "), shownAs, help, run };
}

export interface KeyboardOptions {
  /** Removes the listeners when it aborts. */
  readonly signal?: AbortSignal;
  /** The window to listen to, if not this one. */
  readonly view?: Window;
  /** Whether the commands apply to a key press. By default they always do. */
  readonly accepts?: (event: KeyboardEvent) => boolean;
  /** A selector for the controls that keep the arrow keys while they have the focus. */
  readonly arrowControls?: string;
}

const SAVE_KEY = "Ctrl+s";
/** Tweakpane's panes, and native sliders. */
const SLIDERS = ".tp-rotv, [type=range]";
const TEXT_CONTROLS = "input:not([type=range], [type=checkbox], [type=color]), select, textarea";
/** The keys whose commands repeat while they are held down. */
const REPEATING_KEYS = /^(Arrow|Ctrl\+[yz]|[-+=,.[\]])/;
/** With Shift these keys give characters that differ between layouts, so they are known by their physical codes. */
const NAMES_BY_CODE: Readonly<Record<string, string>> = { Comma: ",", Period: "." };

function unmodifiedName(key: string): string {
  if (key === " ") return "Space";
  return key.length === 1 ? key.toLowerCase() : key;
}

function keyName({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const name = unmodifiedName(key);
  // AltGr, which some layouts need for brackets and "?", arrives as Ctrl with Alt.
  if (metaKey || (ctrlKey && !altKey)) return `Ctrl+${name}`;
  return (shiftKey && name !== "?" && NAMES_BY_CODE[code]) || name;
}

/** The command for a key. A key of the number row also counts as its digit, whatever the layout or Shift makes of it. */
function findCommand(
  commands: readonly Command[],
  name: string,
  code: string,
): { command: Command; index: number } | undefined {
  const digit = name.startsWith("Ctrl+") ? undefined : /^Digit(\d)$/.exec(code)?.[1];
  for (const key of digit ? [name, digit] : [name]) {
    const command = commands.find(({ keys }) => keys.includes(key));
    if (command) return { command, index: command.keys.indexOf(key) };
  }
  return undefined;
}

/** Runs commands at their keys, except where the focused control has its own use for a key. The first match wins. */
export function attachKeyboard(commands: readonly Command[], options: KeyboardOptions = {}): void {
  const { signal, view = window, accepts = () => true, arrowControls = SLIDERS } = options;
  // Space presses a focused button only for a user who reached the button with Tab. After a click, Space is a command.
  let isTabbing = false;

  const isUsedByControl = (control: HTMLElement, name: string): boolean => {
    if (control.matches(TEXT_CONTROLS)) return !(control.matches("select") && name.startsWith("Ctrl+"));
    if (name === "Space") return isTabbing && control.matches("button, [type=checkbox]");
    return name.startsWith("Arrow") && control.closest(arrowControls) !== null;
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    isTabbing ||= event.key === "Tab";
    if (event.defaultPrevented || !accepts(event)) return;
    const name = keyName(event);
    const match = findCommand(commands, name, event.code);
    if (!match) return;
    const focused = event.target instanceof HTMLElement ? event.target : document.body;
    const openDialog = document.querySelector("dialog[open]");
    const isBlockedByDialog = openDialog && !openDialog.classList.contains(match.command.togglesDialog ?? "");
    if (name !== SAVE_KEY && (isBlockedByDialog || isUsedByControl(focused, name))) return;
    // Saving works everywhere. A field commits its text when it loses the focus, so the text is saved too.
    if (name === SAVE_KEY && focused.matches(TEXT_CONTROLS)) focused.blur();
    event.preventDefault();
    if (!event.repeat || REPEATING_KEYS.test(name)) match.command.run(match.index, event.shiftKey);
  };
  const onKeyUp = ({ key, code }: KeyboardEvent): void =>
    findCommand(commands, unmodifiedName(key), code)?.command.onKeyUp?.();
  const onPointerDown = (): void => {
    isTabbing = false;
  };
  view.addEventListener("keydown", onKeyDown, { signal });
  view.addEventListener("keyup", onKeyUp, { signal });
  view.addEventListener("pointerdown", onPointerDown, { signal, capture: true });
}
