// What runs in the file that `escapement pack` writes.
import { fromBase64 } from "../base/base64.ts";
import { messageOf } from "../base/failure.ts";
import { Fullscreen } from "../player/fullscreen.ts";
import { mountText } from "./mount.ts";

export interface Packed {
  readonly name: string;
  readonly text: string;
  /** Paths, and contents in base 64. */
  readonly files: readonly (readonly [string, string])[];
  /** Parts of the bundled font, as data URLs. */
  readonly fonts: Readonly<Record<string, string>>;
}

const SEEK_SECONDS = 5;
/** A sound that is allowed to play takes a moment to say so. */
const POLL_MILLISECONDS = 400;

async function play(
  { name, text, files }: Packed,
  canvas: HTMLCanvasElement,
  say: (text: string) => void,
): Promise<void> {
  const decoded = files.map(([path, file]) => [path, fromBase64(file)]);
  const player = await mountText(canvas, text, { name, files: Object.fromEntries(decoded) });
  Object.assign(window, { escapement: player });
  document.title = player.timeline.title ?? name;
  const fullscreen = new Fullscreen(document.documentElement);
  const toggle = (): void => player[player.playing && !player.blocked ? "pause" : "play"]();
  const keys: Record<string, () => void> = {
    " ": toggle,
    f: () => void fullscreen.toggle(),
    arrowleft: () => player.seek(player.time - SEEK_SECONDS),
    arrowright: () => player.seek(player.time + SEEK_SECONDS),
    home: () => player.seek(0),
  };
  addEventListener("keydown", ({ key }) => keys[key.toLowerCase()]?.());
  addEventListener("click", () => (player.blocked || !player.playing) && player.play());
  addEventListener("dblclick", () => void fullscreen.toggle());
  const timer = setInterval(() => say(player.blocked ? "Click to start. F is fullscreen." : ""), POLL_MILLISECONDS);
  player.on("failure", (message) => {
    clearInterval(timer);
    say(message);
  });
}

const say = (text: string): void => document.querySelector("p")?.replaceChildren(text);
play(Reflect.get(window, "packed"), document.querySelector("canvas") as HTMLCanvasElement, say).catch(
  (error: unknown) => say(messageOf(error)),
);
