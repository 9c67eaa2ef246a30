import { SAMPLE_RATE, type Sound } from "./sound.ts";

/** Hops per second: the sample rate of every signal that is derived from a sound. */
export const ANALYSIS_RATE = 200;
/** Audio samples per hop. */
export const HOP = SAMPLE_RATE / ANALYSIS_RATE;

/**
 * Each band's lower and upper edge in hertz, and the half-width in hops of its averaging window, which spans the band's
 * longest wave.
 */
const BANDS = {
  bass: { from: 20, to: 150, halfWidth: 2 },
  mid: { from: 300, to: 2500, halfWidth: 1 },
  treble: { from: 5000, to: 20_000, halfWidth: 0 },
  level: { from: 20, to: 20_000, halfWidth: 2 },
};

export type FrequencyBand = keyof typeof BANDS;

/** A biquad filter's coefficients. b2 is left out, since it equals b0. */
interface Biquad {
  readonly b0: number;
  readonly b1: number;
  readonly a1: number;
  readonly a2: number;
}

/** Designs a second-order Butterworth filter by the bilinear transform. */
function butterworth(hertz: number, passes: "low" | "high"): Biquad {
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

/**
 * Added to each sample to keep a filter's state from becoming denormal in silence, where arithmetic is a hundred times
 * slower.
 */
const ANTI_DENORMAL = 1e-20;

/**
 * The mean square of one hop after a high-pass and a low-pass biquad. The two filters share a loop: each output of a
 * filter depends on its previous output, so the processor can overlap the two. `state` holds both filters' delay
 * registers, and is updated for the next hop.
 */
function filteredPower(hop: Float32Array, high: Biquad, low: Biquad, state: Float64Array): number {
  const { b0: highB0, b1: highB1, a1: highA1, a2: highA2 } = high;
  const { b0: lowB0, b1: lowB1, a1: lowA1, a2: lowA2 } = low;
  let highZ1 = state[0] as number;
  let highZ2 = state[1] as number;
  let lowZ1 = state[2] as number;
  let lowZ2 = state[3] as number;
  let sum = 0;
  for (let at = 0; at < HOP; at++) {
    const input = (hop[at] || 0) + ANTI_DENORMAL;
    const highPassed = highB0 * input + highZ1;
    highZ1 = highB1 * input - highA1 * highPassed + highZ2;
    highZ2 = highB0 * input - highA2 * highPassed;
    const lowInput = highPassed + ANTI_DENORMAL;
    const output = lowB0 * lowInput + lowZ1;
    lowZ1 = lowB1 * lowInput - lowA1 * output + lowZ2;
    lowZ2 = lowB0 * lowInput - lowA2 * output;
    sum += output * output;
  }
  state[0] = highZ1;
  state[1] = highZ2;
  state[2] = lowZ1;
  state[3] = lowZ2;
  return sum / HOP;
}

/** HOP samples from `first` on, with silence before the sound's start and after its end. */
function hopAt(samples: Float32Array, first: number): Float32Array {
  if (first >= 0 && first + HOP <= samples.length) return samples.subarray(first, first + HOP);
  return Float32Array.from({ length: HOP }, (_, at) => samples[first + at] ?? 0);
}

/** Makes a band filter for one channel. Call it for consecutive hops, and it returns each hop's power in the band. */
export function powerMeter(band: FrequencyBand): (samples: Float32Array, first: number) => number {
  const high = butterworth(BANDS[band].from, "high");
  const low = butterworth(BANDS[band].to, "low");
  const state = new Float64Array(4);
  return (samples, first) => filteredPower(hopAt(samples, first), high, low, state);
}

/** The length of a band's averaging window, in hops. */
export const windowLength = (band: FrequencyBand): number => 2 * BANDS[band].halfWidth + 1;

/**
 * A band's root mean square at each hop, with hop k centred on k/ANALYSIS_RATE seconds. The channels' powers are
 * averaged, so that channels in opposite phase do not cancel.
 */
export function loudness(sound: Sound, band: FrequencyBand): Float32Array {
  const { halfWidth } = BANDS[band];
  const power = new Float64Array(Math.ceil((sound[0]?.length ?? 0) / HOP) + 1);
  for (const samples of sound) {
    const powerAt = powerMeter(band);
    for (let hop = 0; hop < power.length; hop++)
      power[hop] = (power[hop] ?? 0) + powerAt(samples, hop * HOP - HOP / 2) / sound.length;
  }
  const levels = new Float32Array(power.length);
  for (let hop = 0; hop < power.length; hop++) {
    const last = Math.min(hop + halfWidth, power.length - 1);
    let sum = 0;
    for (let at = Math.max(hop - halfWidth, 0); at <= last; at++) sum += power[at] ?? 0;
    levels[hop] = Math.sqrt(sum / windowLength(band));
  }
  return levels;
}
