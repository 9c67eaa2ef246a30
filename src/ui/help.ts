import { dialog, element } from "./dom.ts";

export function helpDialog(entries: readonly { shownAs: string; help: string }[]): HTMLDialogElement {
  const rows = entries.flatMap(({ shownAs, help }) => [
    element("dt", {}, ...shownAs.split(" ").map((key) => element("kbd", {}, key))),
    element("dd", {}, help),
  ]);
  const box = dialog("help", "Keys", element("dl", {}, ...rows));
  box.dataset.key = "?";
  return box;
}
