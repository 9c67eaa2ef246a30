import { BackgroundFunction } from "../base/background-function.ts";
import { messageOf } from "../base/failure.ts";
import { stemOf } from "../base/file-names.ts";
import { type Loop, type LoopRequest, loopRequestOf } from "../loop/request.ts";
import type { Player } from "../player/player.ts";
import { openShow } from "../player/show.ts";
import type { Spot } from "../scene/spot.ts";
import { button, dialog, element, setText } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import type { Notices } from "../ui/notices.ts";
import type { DocumentController } from "./document-controller.ts";
import LoopWorker from "./loop-worker.ts?worker";
import { readFrom } from "./shows.ts";

/** Adds the endless zoom's dialog. Returns the function that searches near the pointer and offers the result. */
export function mountLoopFinder(
  player: Player,
  pointedSpot: () => Spot,
  documents: () => DocumentController,
  notices: Notices,
): () => void {
  const thread = new BackgroundFunction<LoopRequest, Loop>(LoopWorker);
  let text = "";
  const fileName = (): string => `${stemOf(documents().current.name).replace(/-loop$/, "")}-loop.json`;
  const use = async (): Promise<void> => {
    modal.close();
    const { studio } = documents();
    await (studio
      ? studio.replaceWith(text)
      : documents().start(await openShow(fileName(), text, readFrom(undefined))));
  };

  const status = element("p", { role: "status" });
  const warningList = element("ul");
  const saveButton = button("Download", () => download(new Blob([text], { type: "application/json" }), fileName()));
  const useButton = button("", () => notices.attempt(use), { className: "primary" });
  const result = element("div", {}, warningList, element("footer", {}, saveButton, useButton));
  const modal = dialog("endless-zoom", "Endless zoom", status, result);
  modal.addEventListener("close", () => thread.stop());

  return () => {
    player.pause();
    result.hidden = true;
    setText(status, "Looking…");
    setText(useButton, documents().studio ? "Replace the timeline" : "Play it");
    modal.showModal();
    thread.call(loopRequestOf(player.timeline, pointedSpot())).then(
      (loop) => {
        text = loop.text;
        setText(status, loop.summary);
        warningList.replaceChildren(...loop.warnings.map((warning) => element("li", {}, warning)));
        result.hidden = false;
        useButton.focus();
      },
      (error: unknown) => setText(status, messageOf(error)),
    );
  };
}
