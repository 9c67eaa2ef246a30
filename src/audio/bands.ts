import { SAMPLE_RATE, type Sound } from "./sound.ts";

/** Values a second in everything that is worked out from a sound. */
export const ANALYSIS_RATE = 200;
/** Samples in one of them. */
export const HOP = SAMPLE_RATE / ANALYSIS_RATE;

/** Each band's lower and upper edge in hertz, and the half-width of its window in values, which spans its longest wave. */
const BANDS = {
  bass: { from: 20, to: 150, reach: 2 },
  mid: { from: 300, to: 2500, reach: 1 },
  treble: { from: 5000, to: 20_000, reach: 0 },
  level: { from: 20, to: 20_000, reach: 2 },
};

export type FrequencyBand = keyof typeof BANDS;

/** A biquad's coefficients. Its b2 equals its b0. */
interface Section {
  readonly b0: number;
  readonly b1: number;
  readonly a1: number;
  readonly a2: number;
}

/** A second-order Butterworth section, by the bilinear transform. */
function section(hertz: number, passes: "low" | "high"): Section {
  const k = Math.tan((Math.PI * hertz) / SAMPLE_RATE);
  const scale = 1 / (1 + Math.SQRT2 * k + k * k);
  const b0 = passes === "low" ? k * k * scale : scale;
  return {
    b0,
    b1: passes === "low" ? 2 * b0 : -2 * b0,
    a1: 2 * (k * k - 1) * scale,
    a2: (1 - Math.SQRT2 * k + k * k) * scale,
  };
}

/** Keeps a filter's state out of the denormals in silence, where arithmetic is a hundred times slower. */
const OFFSET = 1e-20;

/**
 * The mean square of one hop after a high-pass and a low-pass section. Both are in one loop, since each sample of a section
 * waits for the one before, and the processor can work on the other section meanwhile. `state` is carried from hop to hop.
 */
function filteredPower(hop: Float32Array, high: Section, low: Section, state: Float64Array): number {
  const { b0: highB0, b1: highB1, a1: highA1, a2: highA2 } = high;
  const { b0: lowB0, b1: lowB1, a1: lowA1, a2: lowA2 } = low;
  let highFirst = state[0] as number;
  let highSecond = state[1] as number;
  let lowFirst = state[2] as number;
  let lowSecond = state[3] as number;
  let sum = 0;
  for (let at = 0; at < HOP; at++) {
    const input = (hop[at] || 0) + OFFSET;
    const highPassed = highB0 * input + highFirst;
    highFirst = highB1 * input - highA1 * highPassed + highSecond;
    highSecond = highB0 * input - highA2 * highPassed;
    const between = highPassed + OFFSET;
    const output = lowB0 * between + lowFirst;
    lowFirst = lowB1 * between - lowA1 * output + lowSecond;
    lowSecond = lowB0 * between - lowA2 * output;
    sum += output * output;
  }
  state[0] = highFirst;
  state[1] = highSecond;
  state[2] = lowFirst;
  state[3] = lowSecond;
  return sum / HOP;
}

/** HOP samples from `first` on, with silence before the sound's start and after its end. */
function hopAt(samples: Float32Array, first: number): Float32Array {
  if (first >= 0 && first + HOP <= samples.length) return samples.subarray(first, first + HOP);
  return Float32Array.from({ length: HOP }, (_, at) => samples[first + at] ?? 0);
}

/** Takes one channel a hop at a time, and gives that hop's power in a band. */
export function powerMeter(band: FrequencyBand): (samples: Float32Array, first: number) => number {
  const high = section(BANDS[band].from, "high");
  const low = section(BANDS[band].to, "low");
  const state = new Float64Array(4);
  return (samples, first) => filteredPower(hopAt(samples, first), high, low, state);
}

/** Hops in a band's window. */
export const windowOf = (band: FrequencyBand): number => 2 * BANDS[band].reach + 1;

/** A band's root mean square, with value k centred on k/ANALYSIS_RATE seconds. Channels add as power, so none cancels another. */
export function loudness(sound: Sound, band: FrequencyBand): Float32Array {
  const { reach } = BANDS[band];
  const power = new Float64Array(Math.ceil((sound[0]?.length ?? 0) / HOP) + 1);
  for (const samples of sound) {
    const powerAt = powerMeter(band);
    for (let value = 0; value < power.length; value++)
      power[value] = (power[value] ?? 0) + powerAt(samples, value * HOP - HOP / 2) / sound.length;
  }
  const levels = new Float32Array(power.length);
  for (let value = 0; value < power.length; value++) {
    const last = Math.min(value + reach, power.length - 1);
    let sum = 0;
    for (let at = Math.max(value - reach, 0); at <= last; at++) sum += power[at] ?? 0;
    levels[value] = Math.sqrt(sum / windowOf(band));
  }
  return levels;
}
