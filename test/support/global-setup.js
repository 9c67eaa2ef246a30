import { provideFfmpeg } from "./provide-ffmpeg.js";

/** Runs before any test file, so that files running in parallel do not all try to install ffmpeg. */
export function setup() {
  provideFfmpeg();
}
