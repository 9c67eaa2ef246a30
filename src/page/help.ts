import type { KeyCommand } from "./commands.ts";
import { dialog, element } from "./dom.ts";

const GESTURES = [
  { shownAs: "Space", help: "Play or pause" },
  { shownAs: "Space mouse", help: "Hold Space and move to steer c; click to lock it" },
  { shownAs: "Drag", help: "Pan" },
  { shownAs: "Wheel Pinch", help: "Zoom at the pointer" },
];

export function helpDialog(commands: readonly KeyCommand[]): HTMLDialogElement {
  const rows = [...GESTURES, ...commands].flatMap(({ shownAs, help }) => [
    element("dt", {}, ...shownAs.split(" ").map((key) => element("kbd", {}, key))),
    element("dd", {}, help),
  ]);
  const box = dialog("help", "Keys", element("dl", {}, ...rows));
  box.dataset.key = "?";
  return box;
}
