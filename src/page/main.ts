import { messageOf } from "../base/failure.ts";
import type { Player } from "../player/player.ts";
import { Notices } from "../ui/notices.ts";
import { App } from "./app.ts";
import { playBare } from "./bare.ts";
import { keepKey, servedFile } from "./served.ts";
import { blankShow, darkShow, shippedShow, showFromLink } from "./shows.ts";

declare global {
  interface Window {
    escapement: Player;
  }
}

const notices = new Notices();

async function main(): Promise<void> {
  const asked = new URLSearchParams(location.hash.slice(1));
  const key = asked.get("key");
  const link = asked.get("timeline");
  const edits = asked.has("edit");
  if (key) {
    keepKey(key);
    history.replaceState(null, "", edits ? "#edit" : location.pathname);
  }
  // Pasting another link changes only the fragment.
  addEventListener("hashchange", () => location.reload());

  const served = link === null ? servedFile() : undefined;
  const wanted =
    link !== null
      ? showFromLink(link)
      : served?.isSet
        ? darkShow()
        : (served?.open() ?? (edits ? blankShow() : shippedShow()));
  // A file that is broken just now can still be mended and saved, so the page opens all the same.
  const first = await wanted.catch(() => undefined);
  const canvas = document.getElementById("picture") as HTMLCanvasElement;
  if (asked.has("output")) return playBare(canvas, first ?? (await darkShow()), served, notices);
  const app = new App(canvas, first ?? (await blankShow()), notices);
  window.escapement = app.player;
  if (served?.isSet) return app.shows.perform(await served.source(), served);
  if (served) app.shows.follow(served, first !== undefined);
  if (asked.has("live") && first) return app.shows.perform();
  if (edits && first) await app.shows.edit(!served && link === null);
  if (app.player.engine === "cpu")
    notices.error(
      "This browser has no WebGL2, so the CPU is drawing, far more slowly. Turn on hardware acceleration in its settings, or update the graphics driver.",
    );
  if (!served && !edits)
    notices.hint("F for fullscreen · E to edit · V to play live · G for the gallery · ? for all keys");
  await wanted;
}

main().catch((error: unknown) => notices.error(messageOf(error)));
