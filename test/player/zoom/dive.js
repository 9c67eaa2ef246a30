// A dive of twenty doublings of the zoom, and its plan, for the tests of this folder.
import { LiveZoomPlan } from "../../../src/player/zoom/live-plan.ts";
import { keys } from "../../support/timelines.js";

export const SIZE = { width: 320, height: 180 };
export const DIVE = {
  scene: { mode: "mandelbrot", center: [0, 1], iterations: 500 },
  tracks: { zoom: keys([0, 2 ** 30, "linear"], [10, 2 ** 50]), rotation: keys([0, 0, "linear"], [10, 30]) },
};

export function planOf(timeline, start = 0) {
  const plan = new LiveZoomPlan(timeline, SIZE, start, false);
  while (plan.secondsAhead(start) < Infinity) plan.extend();
  return plan;
}
