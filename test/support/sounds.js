import { SAMPLE_RATE } from "../../src/audio/sound.ts";

/** Mono samples of `wave`, which is a function of the time in seconds. */
export const synthesise = (seconds, wave) =>
  Float32Array.from({ length: Math.round(seconds * SAMPLE_RATE) }, (_, index) => wave(index / SAMPLE_RATE));

export const tone = (hertz, t) => Math.sin(2 * Math.PI * hertz * t);

/** Silence until `first`, and then `wave`, restarted every `period` seconds. */
export const struck = (first, period, wave) => (t) => (t < first ? 0 : wave((t - first) % period));

/** A short decaying burst at 2 kHz. */
export const click = (t) => 0.8 * Math.exp(-300 * t) * tone(2000, t);
