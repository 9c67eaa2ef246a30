import { messageOf } from "../base/failure.ts";
import type { Player } from "../player/player.ts";
import { Notices } from "../ui/notices.ts";
import { App } from "./app.ts";
import { runOutputPage } from "./output-page.ts";
import { servedFile, storeSaveKey } from "./served-file.ts";
import { blankShow, darkShow, shippedShow, showFromLink } from "./shows.ts";

declare global {
  interface Window {
    escapement: Player;
  }
}

const notices = new Notices();

async function main(): Promise<void> {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const key = fragment.get("key");
  const link = fragment.get("timeline");
  const opensStudio = fragment.has("edit");
  if (key) {
    storeSaveKey(key);
    history.replaceState(null, "", opensStudio ? "#edit" : location.pathname);
  }
  // Pasting another link changes only the fragment.
  addEventListener("hashchange", () => location.reload());

  const served = link === null ? servedFile() : undefined;
  const opening =
    link !== null
      ? showFromLink(link)
      : served?.isSet
        ? darkShow()
        : (served?.open() ?? (opensStudio ? blankShow() : shippedShow()));
  // A file that is broken just now can still be mended and saved, so the page opens all the same.
  const first = await opening.catch(() => undefined);
  const canvas = document.getElementById("picture") as HTMLCanvasElement;
  if (fragment.has("output")) return runOutputPage(canvas, first ?? (await darkShow()), served, notices);
  const app = new App(canvas, first ?? (await blankShow()), notices);
  window.escapement = app.player;
  if (served?.isSet) return app.documents.openLiveDesk(await served.source(), served);
  if (served) app.documents.watchFile(served, first !== undefined);
  if (fragment.has("live") && first) return app.documents.openLiveDesk();
  if (opensStudio && first) await app.documents.openStudio(!served && link === null);
  if (app.player.engine === "cpu")
    notices.error(
      "This browser has no WebGL2, so the CPU is drawing, far more slowly. Turn on hardware acceleration in its settings, or update the graphics driver.",
    );
  if (!served && !opensStudio)
    notices.hint("F for fullscreen · E to edit · V to play live · G for the gallery · ? for all keys");
  await opening;
}

main().catch((error: unknown) => notices.error(messageOf(error)));
