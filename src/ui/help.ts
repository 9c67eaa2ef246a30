import { dialog, element, toggleDialog } from "./dom.ts";

export interface HelpEntry {
  /** The captions of the keys or gestures, separated by spaces. */
  readonly shownAs: string;
  readonly help: string;
}

/** A closed dialog that lists keys. */
export function helpDialog(entries: readonly HelpEntry[]): HTMLDialogElement {
  const rows = entries.flatMap(({ shownAs, help }) => [
    element("dt", {}, ...shownAs.split(" ").map((key) => element("kbd", {}, key))),
    element("dd", {}, help),
  ]);
  return dialog("help", "Keys", element("dl", {}, ...rows));
}

/** Lists keys in two columns, in a dialog that is removed when it closes. */
export function showKeys(entries: readonly HelpEntry[]): void {
  const modal = helpDialog(entries);
  modal.classList.add("wide");
  modal.addEventListener("close", () => modal.remove());
  toggleDialog(modal);
}
