import { messageOf } from "../base/failure.ts";
import { assertBrowserIsSupported } from "../player/browser-support.ts";
import type { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import { testDriverOnce } from "../self-test/first-visit.ts";
import { Notices } from "../ui/notices.ts";
import { App } from "./app.ts";
import { runOutputPage } from "./output-page.ts";
import { type ServedFile, servedFile, storeSaveKey } from "./served-file.ts";
import { blackShow, blankShow, shippedShow, showFromLink } from "./shows.ts";

declare global {
  interface Window {
    escapement: Player;
  }
}

const notices = new Notices();

function openFirstShow(link: string | null, served: ServedFile | undefined, opensStudio: boolean): Promise<Show> {
  if (link !== null) return showFromLink(link);
  if (served) return served.isSet ? blackShow() : served.open();
  return opensStudio ? blankShow() : shippedShow();
}

async function main(): Promise<void> {
  assertBrowserIsSupported();
  const fragment = new URLSearchParams(location.hash.slice(1));
  const key = fragment.get("key");
  const link = fragment.get("timeline");
  const opensStudio = fragment.has("edit");
  if (key) {
    storeSaveKey(key);
    history.replaceState(null, "", opensStudio ? "#edit" : location.pathname);
  }
  // Pasting another link changes only the fragment, which does not reload a page by itself.
  addEventListener("hashchange", () => location.reload());

  const served = link === null ? servedFile() : undefined;
  const opening = openFirstShow(link, served, opensStudio);
  // The page opens even if the file is broken, since the file can be corrected and is then reloaded.
  const [first, driverWarning] = await Promise.all([opening.catch(() => undefined), testDriverOnce()]);
  const canvas = document.getElementById("picture") as HTMLCanvasElement;
  if (fragment.has("output")) return runOutputPage(canvas, first ?? (await blackShow()), served, notices);
  const app = new App(canvas, first ?? (await blankShow()), notices);
  window.escapement = app.player;
  if (fragment.has("self-test")) return app.runSelfTest();
  if (driverWarning) notices.warn(`${driverWarning} Press T for the whole self-test, with a report.`);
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
  // If the first show failed to open, this reports why.
  await opening;
}

main().catch((error: unknown) => notices.error(messageOf(error)));
