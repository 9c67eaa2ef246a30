import type { ResolutionLimits } from "../pacing/dynamic-resolution.ts";
import type { ZoomLimits } from "../zoom/schedule.ts";

/** What playing aims at, and its bounds, on one kind of renderer. All else is measured. */
export interface Limits {
  readonly resolution: ResolutionLimits;
  readonly zoom: ZoomLimits;
  /** The fewest pixels in a frame that has titles, or goes through the flash limiter. */
  readonly titlePixels: number;
  /** A first guess at how fast slow work goes. */
  readonly stepsPerMillisecond: number;
  /** Deep orbits that are saved at a time. Making their textures must not hold up a frame. */
  readonly stripTexels: number;
}

const MEBIBYTE = 2 ** 20;

export const LIMITS: Record<"gpu" | "software", Limits> = {
  gpu: {
    resolution: {
      period: 17.5,
      locksToDisplay: true,
      minPixels: 320 * 180,
      initialPixels: 1280 * 720,
      utilisation: 0.86,
    },
    zoom: {
      cacheBytes: 512 * MEBIBYTE,
      mostSamples: 2 ** 23,
      resamplingCost: 1e-6,
      leastSamples: 480 * 270,
      mostSamplesAlongPixel: 2,
    },
    titlePixels: 3840 * 2160,
    stepsPerMillisecond: 2 ** 29,
    stripTexels: 2 ** 20,
  },
  software: {
    resolution: {
      period: 39.5,
      locksToDisplay: false,
      minPixels: 288 * 162,
      initialPixels: 320 * 180,
      utilisation: 0.84,
    },
    zoom: {
      cacheBytes: 144 * MEBIBYTE,
      mostSamples: 2 ** 21,
      resamplingCost: 1.2e-4,
      leastSamples: 400 * 225,
      mostSamplesAlongPixel: 1.05,
    },
    titlePixels: 640 * 360,
    stepsPerMillisecond: 2 ** 25,
    stripTexels: 2 ** 17,
  },
};
