import type { Player } from "../player/player.ts";
import type { RemoteMessage } from "../timeline/model/controls.ts";
import { onOsc, setRemotely } from "../ui/remote.ts";

/** For a timeline that plays by itself. A fault is only logged, since this page may be on the projector. */
export function steerByOsc(player: Player): void {
  const take = (message: RemoteMessage): void => {
    const { name } = message;
    const [value = true] = message.values;
    if (player.director) return;
    if (name === "seek") player.seek(value as number | string);
    else if (name !== "play" && name !== "pause") setRemotely(player, message);
    else if (value) player[name]();
  };
  onOsc(take, console.warn);
}
