import { Failure } from "../base/failure.ts";
import { assertBrowserIsSupported } from "../player/browser-support.ts";
import { Player } from "../player/player.ts";
import { openShow } from "../player/show.ts";
import { testDriverOnce } from "../self-test/first-visit.ts";
import type { Options } from "./options.ts";

/** Without a size from CSS, a canvas would shrink on the page with each frame that is drawn at a lower resolution. */
function fixDisplaySize(canvas: HTMLCanvasElement): void {
  const before = canvas.getBoundingClientRect();
  // If the displayed size follows a change of resolution, CSS does not set that size.
  Object.assign(canvas, { width: canvas.width + 8, height: canvas.height + 4 });
  const after = canvas.getBoundingClientRect();
  if (after.width !== before.width) canvas.style.width = `${before.width}px`;
  if (after.height !== before.height) canvas.style.aspectRatio = `${before.width} / ${before.height}`;
}

/** Loads a timeline's text and files, and starts to play it on a canvas. */
export async function mountText(
  canvas: HTMLCanvasElement,
  text: string,
  { name = "timeline", files = {} }: Options,
): Promise<Player> {
  assertBrowserIsSupported();
  const show = await openShow(name, text, async ({ path }) => {
    const file = Object.hasOwn(files, path) ? files[path] : undefined;
    if (file === undefined) throw new Failure(`The timeline needs ${path}. Give it in "files".`);
    return typeof file === "string" ? new TextEncoder().encode(file) : new Uint8Array(file);
  });
  const driverWarning = await testDriverOnce();
  if (driverWarning) console.warn(driverWarning);
  fixDisplaySize(canvas);
  const player = new Player(canvas, show);
  player.precalculate();
  player.play();
  return player;
}
