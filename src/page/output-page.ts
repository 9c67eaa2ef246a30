import { TaskQueue } from "../base/task-queue.ts";
import { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import { onServerEvent } from "../remote/server-events.ts";
import type { Notices } from "../ui/notices.ts";
import { controlByOsc } from "./osc.ts";
import type { ServedFile } from "./served-file.ts";
import { defaultSetFor } from "./shows.ts";

/** How long the browser is given to allow sound, before the show goes on without sound. */
const AUTOPLAY_WAIT_MILLISECONDS = 1000;

/** Runs the page at #output, which shows the picture and nothing else, whatever happens. */
export async function runOutputPage(
  canvas: HTMLCanvasElement,
  first: Show,
  served: ServedFile | undefined,
  notices: Notices,
): Promise<void> {
  document.body.classList.add("output-page");
  const player = new Player(canvas, first);
  window.escapement = player;
  let following: Promise<(text: string) => void> | undefined;
  const follow = (): NonNullable<typeof following> => {
    following ??= import("../live/desk.tsx").then(async ({ followSet }) =>
      followSet(served?.isSet ? await served.source() : defaultSetFor(first), player, notices),
    );
    return following;
  };
  const play = (show: Show): void => {
    player.load(show);
    if (!following) player.play();
    setTimeout(() => player.blocked && player.load({ ...player.show, sound: undefined }), AUTOPLAY_WAIT_MILLISECONDS);
  };
  const reload = async (file: ServedFile): Promise<void> => {
    if (!file.isSet) return play(await file.open());
    const updateSet = await follow();
    updateSet((await file.source()).text);
  };
  // Reloads take turns, so that a slow one cannot overwrite a later version of the file.
  const reloads = new TaskQueue();
  served?.onChange(() => notices.attempt(() => reloads.run(() => reload(served))));
  // The server passes a live desk's mixer states on as "look" events. The first one turns this page into a follower.
  onServerEvent("look", () => following ?? follow());
  controlByOsc(player);
  if (served?.isSet) await follow();
  else {
    player.precalculate();
    play(first);
  }
}
