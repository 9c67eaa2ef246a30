import { hasImageTrap } from "../scene/image-trap.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Gpu } from "./gl/gpu.ts";

/** The samples for each pixel, at any size. One sample in a larger frame is hardly sharper for the same time, and sparkles. */
export const REAL_TIME_SAMPLES = 4;

/** An image trap filters its own copies, and a software renderer cannot keep its rate with four samples of one. */
export const realTimeSamples = (gpu: Gpu, scene: Scene): number =>
  gpu.isSoftware && hasImageTrap(scene) ? 1 : REAL_TIME_SAMPLES;
