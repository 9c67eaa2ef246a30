// The demo's instruments. Each returns a voice: a function of the seconds since the note began, which must be called
// once per sample, in order.
export const RATE = 48_000;
const TURN = 2 * Math.PI;

/** @typedef {(t: number) => number} Voice */

let seed = 1;
/** White noise from −1 to 1. The generator is seeded, so that the piece is the same each time. */
export function noise() {
  seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
  return seed / 2 ** 31;
}

/** @type {(note: number) => number} */
const hertzOf = (note) => 440 * 2 ** ((note - 69) / 12);

/** @type {(t: number, attack: number, sustain: number, release: number) => number} */
const envelope = (t, attack, sustain, release) =>
  Math.sin((Math.PI / 2) * Math.min(t / attack, 1)) * Math.exp((-5 * Math.max(t - sustain, 0)) / release);

/**
 * A sawtooth oscillator, with PolyBLEP against aliasing (Välimäki and Huovilainen, 2007).
 * @type {(hertz: number) => () => number}
 */
function saw(hertz) {
  const step = hertz / RATE;
  let phase = Math.abs(noise());
  return () => {
    phase = (phase + step) % 1;
    const after = Math.max(1 - phase / step, 0);
    const before = Math.max(1 - (1 - phase) / step, 0);
    return 2 * phase - 1 + after * after - before * before;
  };
}

/**
 * A state-variable filter by the trapezoidal rule (Zavalishin, 2012).
 * @type {(output: "low" | "band" | "high", damping?: number) => (input: number, hertz: number) => number}
 */
export function filter(output, damping = 1.4) {
  let first = 0;
  let second = 0;
  return (input, hertz) => {
    const gain = Math.tan((Math.PI * Math.min(hertz, 20_000)) / RATE);
    const high = (input - (damping + gain) * first - second) / (1 + gain * (damping + gain));
    const band = gain * high + first;
    const low = gain * band + second;
    first = gain * high + band;
    second = gain * band + low;
    return output === "low" ? low : output === "band" ? band : high;
  };
}

/** @type {(note: number, cents: number[]) => () => number} */
function detunedSaws(note, cents) {
  const saws = cents.map((detune) => saw(hertzOf(note + detune / 100)));
  return () => saws.reduce((sum, each) => sum + each(), 0) / saws.length;
}

/** @type {(note: number, sustain: number, brightness: number) => Voice} */
export function pad(note, sustain, brightness) {
  const source = detunedSaws(note, [-9, 2 * noise(), 8]);
  const low = filter("low");
  return (t) => low(source(), brightness * (1 + 0.3 * Math.sin(0.9 * t))) * envelope(t, 0.9, sustain, 2.2);
}

/** @type {(note: number, brightness: number) => Voice} */
export function pluck(note, brightness) {
  const source = detunedSaws(note, [-4, 4]);
  const low = filter("low", 0.8);
  return (t) => low(source(), 300 + brightness * Math.exp(-16 * t)) * envelope(t, 0.002, 0, 0.5);
}

/** @type {(note: number, sustain: number) => Voice} */
export function bass(note, sustain) {
  const source = detunedSaws(note, [0]);
  const low = filter("low", 0.9);
  const hertz = hertzOf(note);
  return (t) =>
    (0.6 * low(source(), 180 + 900 * Math.exp(-14 * t)) + 0.7 * Math.sin(TURN * hertz * t)) *
    envelope(t, 0.005, sustain, 0.1);
}

/** @type {(note: number, sustain: number) => Voice} */
export function lead(note, sustain) {
  const source = detunedSaws(note, [-13, -5, 0, 6, 12]);
  const low = filter("low", 1.1);
  return (t) => low(source(), 2200 + 2600 * Math.exp(-3 * t)) * envelope(t, 0.02, sustain, 0.5);
}

/** @type {(note: number) => Voice} */
export function bell(note) {
  const pitch = TURN * hertzOf(note);
  return (t) => Math.sin(pitch * t + 1.3 * Math.exp(-5 * t) * Math.sin(4 * pitch * t)) * envelope(t, 0.002, 0, 3);
}

/** @type {Voice} */
export const kick = (t) =>
  Math.tanh(1.6 * Math.sin(TURN * (46 * t + 3.4 * (1 - Math.exp(-38 * t)))) * envelope(t, 0.001, 0.04, 0.4));

/** @type {(hertz: number, release: number) => Voice} */
export function hiss(hertz, release) {
  const high = filter("high");
  const low = filter("low");
  return (t) => low(high(noise(), hertz), 12_000) * envelope(t, 0.001, 0, release);
}

/** @type {() => Voice} */
export function snare() {
  const band = filter("band", 1);
  return (t) =>
    band(noise(), 2100) * envelope(t, 0.001, 0.01, 0.25) + 0.4 * Math.sin(TURN * 185 * t) * Math.exp(-32 * t);
}

/**
 * The tick of a clock, whose escapement the piece is named for.
 * @type {(hertz: number) => Voice}
 */
export function tick(hertz) {
  const band = filter("band", 0.12);
  return (t) =>
    band(noise() * Math.exp(-900 * t), hertz) + 0.3 * Math.sin(TURN * 0.31 * hertz * t) * Math.exp(-110 * t);
}

/** @type {(seconds: number) => Voice} */
export function riser(seconds) {
  const band = filter("band", 0.5);
  return (t) => band(noise(), 250 * 28 ** (t / seconds)) * (t / seconds) ** 2;
}
