import { dialog, element } from "./dom.ts";

export function helpDialog(entries: readonly { shownAs: string; help: string }[]): HTMLDialogElement {
  const rows = entries.flatMap(({ shownAs, help }) => [
    element("dt", {}, ...shownAs.split(" ").map((key) => element("kbd", {}, key))),
    element("dd", {}, help),
  ]);
  const modal = dialog("help", "Keys", element("dl", {}, ...rows));
  modal.dataset.key = "?";
  return modal;
}
