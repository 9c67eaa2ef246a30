import type { Player } from "../player/player.ts";
import { applyParameterMessage, onOsc } from "../remote/osc.ts";
import type { RemoteMessage } from "../timeline/model/controls.ts";

/**
 * Lets OSC control a player while it has no frame source. Errors are only logged, since the page may be on a projector.
 */
export function controlByOsc(player: Player): void {
  const handle = (message: RemoteMessage): void => {
    const { name } = message;
    const [value = true] = message.values;
    if (player.frameSource) return;
    if (name === "seek") player.seek(value as number | string);
    else if (name !== "play" && name !== "pause") applyParameterMessage(player, message);
    else if (value) player[name]();
  };
  onOsc(handle, console.warn);
}
