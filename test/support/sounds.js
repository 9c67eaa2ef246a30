import { SAMPLE_RATE } from "../../src/audio/sound.ts";

/** Mono samples from a function of seconds. */
export const synthesise = (seconds, wave) =>
  Float32Array.from({ length: Math.round(seconds * SAMPLE_RATE) }, (_, at) => wave(at / SAMPLE_RATE));

export const tone = (hertz, t) => Math.sin(2 * Math.PI * hertz * t);

/** A wave that is struck at `first` and every `period` after it. */
export const struck = (first, period, wave) => (t) => (t < first ? 0 : wave((t - first) % period));

export const click = (t) => 0.8 * Math.exp(-300 * t) * tone(2000, t);
