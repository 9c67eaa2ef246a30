import { messageOf } from "../base/failure.ts";
import type { Player } from "../player/player.ts";
import { App } from "./app.ts";
import { Notices } from "./notices.ts";
import { servedFile, shippedShow } from "./shows.ts";

declare global {
  interface Window {
    escapement: Player;
  }
}

const notices = new Notices();

async function main(): Promise<void> {
  const file = servedFile();
  // A file that is broken just now can still be mended and saved, so the page opens all the same.
  const served = file?.read();
  const first = (await served?.catch(() => undefined)) ?? (await shippedShow(file && "dragon-morph.json"));
  const app = new App(document.getElementById("picture") as HTMLCanvasElement, first, notices);
  window.escapement = app.player;
  file?.onSave(() => app.attempt(async () => app.update(await file.read())));
  if (app.player.engine === "cpu")
    notices.error(
      "This browser has no WebGL2, so the CPU is drawing, far more slowly. Turn on hardware acceleration in its settings, or update the graphics driver.",
    );
  if (!file) notices.hint("F for fullscreen · G for the gallery · ? for all keys");
  await served;
}

main().catch((error: unknown) => notices.error(messageOf(error)));
