import type { Player } from "../player/player.ts";
import { element, icon } from "../ui/dom.ts";

/** A context that is allowed to run takes a moment to say so. */
const POLL_MILLISECONDS = 300;

/** Shown while the browser holds a show's sound back, and with it the show. */
export function mountStartButton(player: Player): void {
  const button = element(
    "button",
    { type: "button", className: "start primary", hidden: true, onclick: () => player.play() },
    icon("play"),
    "Start",
  );
  document.body.append(button);
  let wasBlocked = false;
  setInterval(() => {
    button.hidden = !(wasBlocked && player.blocked);
    wasBlocked = player.blocked;
  }, POLL_MILLISECONDS);
}
