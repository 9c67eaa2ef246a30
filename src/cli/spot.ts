// The options by which a command is pointed at one pixel of one frame.
import type { Command } from "commander";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import type { Size, Vector } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Spot } from "../scene/spot.ts";
import { sceneAt } from "../timeline/evaluate/scene-at.ts";
import { type Timeline, withHeld } from "../timeline/model/timeline.ts";
import { setOption, sizeOption, timeOption } from "./options.ts";
import { withAnalysis } from "./soundtrack.ts";
import { loadTimeline, locateTimeline } from "./timeline-file.ts";

export interface SpotOptions {
  readonly at: string;
  readonly pixel?: Vector;
  readonly size?: Size;
  readonly set?: Partial<Scene>;
}

function parsePixel(text: string): Vector {
  const [, x, y] = /^\s*(\d+(?:\.\d+)?)\s*,\s*(\d+(?:\.\d+)?)\s*$/.exec(text) ?? [];
  if (x && y) return [Number(x), Number(y)];
  throw new Failure(`--pixel must be COLUMN,ROW, counted from the top left, such as 960,540, not ${quote(text)}.`);
}

/** Adds the timeline's argument and the options of `SpotOptions` to a command. */
export function withSpotOptions(command: Command): Command {
  return command
    .argument("<file>", "a timeline", locateTimeline)
    .option("--at <time>", "the frame to look in", "0")
    .option("--pixel <x,y>", "the spot in that frame (default: its middle)", parsePixel)
    .addOption(sizeOption())
    .addOption(setOption());
}

export async function loadSpot(
  file: string,
  { at, pixel, set, ...options }: SpotOptions,
): Promise<{ timeline: Timeline; spot: Spot }> {
  const timeline = await withAnalysis(withHeld(await loadTimeline(file), set ?? {}), file);
  const size = options.size ?? timeline.size;
  if (pixel && (pixel[0] >= size.width || pixel[1] >= size.height))
    throw new Failure(
      `--pixel ${pixel.join()} is outside a picture of ${size.width}x${size.height}. Give its size with --size.`,
    );
  // The offset goes from the centre of the picture to the centre of the pixel.
  const offset: Vector = pixel ? [pixel[0] + 0.5 - size.width / 2, pixel[1] + 0.5 - size.height / 2] : [0, 0];
  return { timeline, spot: { scene: sceneAt(timeline, timeOption("--at", at, timeline)), size, offset } };
}
