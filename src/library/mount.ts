import { Failure } from "../base/failure.ts";
import { Player } from "../player/player.ts";
import { openShow } from "../player/show.ts";
import type { Options } from "./index.ts";

export async function mountText(
  canvas: HTMLCanvasElement,
  text: string,
  { name = "timeline", files = {} }: Options,
): Promise<Player> {
  const show = await openShow(name, text, async ({ path }) => {
    const file = Object.hasOwn(files, path) ? files[path] : undefined;
    if (file === undefined) throw new Failure(`The timeline needs ${path}. Give it in "files".`);
    return typeof file === "string" ? new TextEncoder().encode(file) : new Uint8Array(file);
  });
  // Without a size from CSS, a canvas would shrink with each picture that is drawn at a lower resolution.
  const shown = canvas.getBoundingClientRect();
  const { width, height } = canvas;
  Object.assign(canvas, { width: width + 8, height: height + 4 });
  const grown = canvas.getBoundingClientRect();
  if (grown.width !== shown.width) canvas.style.width = `${shown.width}px`;
  if (grown.height !== shown.height) canvas.style.aspectRatio = `${shown.width} / ${shown.height}`;
  const player = new Player(canvas, show);
  player.precalculate();
  player.play();
  return player;
}
