// The page at #output: the picture, and nothing else whatever happens.
import { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import type { Notices } from "../ui/notices.ts";
import { onServerEvent } from "../ui/remote.ts";
import { steerByOsc } from "./osc.ts";
import type { Served } from "./served.ts";
import { setAround } from "./shows.ts";

/** How long a browser is given to let the sound out, before the show goes on without it. */
const SOUND_MILLISECONDS = 1000;

export async function playBare(
  canvas: HTMLCanvasElement,
  first: Show,
  served: Served | undefined,
  notices: Notices,
): Promise<void> {
  document.body.classList.add("bare");
  const player = new Player(canvas, first);
  window.escapement = player;
  let following: Promise<(text: string) => void> | undefined;
  const follow = (): NonNullable<typeof following> => {
    following ??= import("../live/live.tsx").then(async ({ followSet }) =>
      followSet(served?.isSet ? await served.source() : setAround(first), player, notices),
    );
    return following;
  };
  const play = (show: Show): void => {
    player.load(show);
    if (!following) player.play();
    setTimeout(() => player.blocked && player.load({ ...player.show, sound: undefined }), SOUND_MILLISECONDS);
  };
  served?.onChange(() =>
    notices.attempt(async () =>
      served.isSet ? (await follow())((await served.source()).text) : play(await served.open()),
    ),
  );
  onServerEvent("look", () => following ?? follow());
  steerByOsc(player);
  if (served?.isSet) await follow();
  else {
    player.precalculate();
    play(first);
  }
}
