import type { ResolutionLimits } from "../pacing/dynamic-resolution.ts";
import type { ZoomLimits } from "../zoom/schedule.ts";

/** The targets and bounds of real-time rendering on one kind of WebGL device. Everything else is measured. */
export interface RealTimeLimits {
  readonly resolution: ResolutionLimits;
  readonly zoom: ZoomLimits;
  /** The fewest pixels in a frame that has titles, or goes through the flash limiter. */
  readonly titlePixels: number;
  /** The first estimate of the speed of background work, in iterations of z² + c. */
  readonly stepsPerMillisecond: number;
  /** The number of deep orbits whose state is saved at a time. Allocating their textures must not delay a frame. */
  readonly stripTexels: number;
  /** The longest side, in pixels, at which the frames of a trap's video or camera are uploaded. */
  readonly videoSide: number;
}

const MEBIBYTE = 2 ** 20;

export const LIMITS: Record<"gpu" | "software", RealTimeLimits> = {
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
      maxSamples: 2 ** 23,
      resamplingCost: 1e-6,
      minFrameSamples: 480 * 270,
      maxFrameDensity: 2,
    },
    titlePixels: 3840 * 2160,
    stepsPerMillisecond: 2 ** 29,
    stripTexels: 2 ** 20,
    videoSide: 1024,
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
      maxSamples: 2 ** 21,
      resamplingCost: 1.2e-4,
      minFrameSamples: 400 * 225,
      maxFrameDensity: 1.05,
    },
    titlePixels: 640 * 360,
    stepsPerMillisecond: 2 ** 25,
    stripTexels: 2 ** 17,
    videoSide: 320,
  },
};
