import type { Player } from "../player/player.ts";
import { button, icon } from "../ui/dom.ts";

/**
 * An audio context that is allowed to run takes a moment to say so. The button shows after two blocked polls in a row.
 */
const POLL_MILLISECONDS = 300;

/** Adds the Start button, which shows while the browser blocks the sound and with it the show. */
export function mountStartButton(player: Player): void {
  const start = button([icon("play"), "Start"], () => player.play(), { className: "start primary", hidden: true });
  document.body.append(start);
  let wasBlocked = false;
  setInterval(() => {
    start.hidden = !(wasBlocked && player.blocked);
    wasBlocked = player.blocked;
  }, POLL_MILLISECONDS);
}
