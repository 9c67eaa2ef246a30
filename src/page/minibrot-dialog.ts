import { BackgroundFunction } from "../base/background-function.ts";
import { messageOf } from "../base/failure.ts";
import type { Minibrot } from "../orbit/minibrot.ts";
import type { Player } from "../player/player.ts";
import type { Spot } from "../scene/spot.ts";
import { copyButton } from "../ui/clipboard.ts";
import { button, dialog, element, setText } from "../ui/dom.ts";
import MinibrotWorker from "./minibrot-worker.ts?worker";

/** A minibrot's view, as lines that can be pasted into a timeline's `scene`. */
function viewText({ view }: Minibrot): string {
  return Object.entries(view)
    .map(([name, value]) => `"${name}": ${JSON.stringify(value).replace(",", ", ")}`)
    .join(",\n");
}

/** Adds the minibrot dialog. Returns the function that searches near the pointer and shows the result. */
export function mountMinibrotFinder(player: Player, pointedSpot: () => Spot): () => void {
  const thread = new BackgroundFunction<Spot, Minibrot>(MinibrotWorker);
  let current: Minibrot | undefined;

  const status = element("p", { role: "status" });
  const text = element("textarea", { readOnly: true, rows: 7, ariaLabel: "The view", onfocus: () => text.select() });
  const holdAndClose = (pick: (view: Minibrot["view"]) => Partial<Minibrot["view"]>): void => {
    if (current) player.hold(pick(current.view));
    modal.close();
  };
  const centerButton = button("Centre on it", () => holdAndClose(({ center }) => ({ center })));
  const goButton = button("Go there", () => holdAndClose((view) => view), { className: "primary" });
  const result = element("div", {}, text, element("footer", {}, copyButton(text), centerButton, goButton));
  const modal = dialog("minibrot", "Minibrot", status, result);
  modal.addEventListener("close", () => thread.stop());

  return () => {
    player.pause();
    result.hidden = true;
    setText(status, "Looking…");
    modal.showModal();
    thread.call(pointedSpot()).then(
      (minibrot) => {
        current = minibrot;
        setText(status, `It has period ${minibrot.period}, and is ${minibrot.size} of the whole set in size.`);
        text.value = viewText(minibrot);
        result.hidden = false;
        goButton.focus();
      },
      (error: unknown) => setText(status, messageOf(error)),
    );
  };
}
