// The player in the HTML file that `escapement pack` writes.
import { fromBase64 } from "../base/base64.ts";
import { messageOf } from "../base/failure.ts";
import { Fullscreen } from "../player/fullscreen.ts";
import { mountText } from "./mount.ts";
import type { PackedShow } from "./packed-show.ts";

const SEEK_SECONDS = 5;
/**
 * How often the "Click to start" prompt is updated. A sound that may play still counts as blocked for a moment, so the
 * first check waits too.
 */
const POLL_MILLISECONDS = 400;
const NOTICE_MILLISECONDS = 4000;

async function play(
  { name, text, files }: PackedShow,
  canvas: HTMLCanvasElement,
  showStatus: (text: string) => void,
): Promise<void> {
  const decoded = files.map(([path, file]) => [path, fromBase64(file)]);
  const player = await mountText(canvas, text, { name, files: Object.fromEntries(decoded) });
  Object.assign(window, { escapement: player });
  document.title = player.timeline.title ?? name;
  const fullscreen = new Fullscreen(document.documentElement);
  let notice = "";
  const toggleFullscreen = (): void =>
    void fullscreen.toggle().catch((error: unknown) => {
      notice = messageOf(error);
      setTimeout(() => {
        notice = "";
      }, NOTICE_MILLISECONDS);
    });
  const toggle = (): void => player[player.playing && !player.blocked ? "pause" : "play"]();
  const keys: Record<string, () => void> = {
    " ": toggle,
    f: toggleFullscreen,
    arrowleft: () => player.seek(player.time - SEEK_SECONDS),
    arrowright: () => player.seek(player.time + SEEK_SECONDS),
    home: () => player.seek(0),
  };
  addEventListener("keydown", ({ key }) => keys[key.toLowerCase()]?.());
  addEventListener("click", () => (player.blocked || !player.playing) && player.play());
  addEventListener("dblclick", toggleFullscreen);
  const timer = setInterval(
    () => showStatus(player.blocked ? "Click to start. F is fullscreen." : notice),
    POLL_MILLISECONDS,
  );
  player.on("failure", (message) => {
    clearInterval(timer);
    showStatus(message);
  });
}

const showStatus = (text: string): void => document.querySelector("p")?.replaceChildren(text);
play(Reflect.get(window, "packed"), document.querySelector("canvas") as HTMLCanvasElement, showStatus).catch(
  (error: unknown) => showStatus(messageOf(error)),
);
