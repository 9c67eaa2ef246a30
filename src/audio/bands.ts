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

export type Band = keyof typeof BANDS;

/** A second-order Butterworth section, by the bilinear transform. It keeps its state from one block to the next. */
function section(hertz: number, passes: "low" | "high"): (block: Float64Array) => void {
  const k = Math.tan((Math.PI * hertz) / SAMPLE_RATE);
  const scale = 1 / (1 + Math.SQRT2 * k + k * k);
  const [b0, b1] = passes === "low" ? [k * k * scale, 2 * k * k * scale] : [scale, -2 * scale];
  const [a1, a2] = [2 * (k * k - 1) * scale, (1 - Math.SQRT2 * k + k * k) * scale];
  const state = new Float64Array(2);
  return (block) => {
    let [first = 0, second = 0] = state;
    for (let at = 0; at < block.length; at++) {
      // The offset keeps the state out of the denormals in silence, where arithmetic is a hundred times slower.
      const input = (block[at] ?? 0) + 1e-20;
      const output = b0 * input + first;
      first = b1 * input - a1 * output + second;
      second = b0 * input - a2 * output;
      block[at] = output;
    }
    state.set([first, second]);
  };
}

/** Takes one channel a hop at a time, and gives that hop's power in a band. */
export function powerMeter(band: Band): (samples: Float32Array, first: number) => number {
  const sections = [section(BANDS[band].from, "high"), section(BANDS[band].to, "low")];
  const block = new Float64Array(HOP);
  return (samples, first) => {
    for (let at = 0; at < HOP; at++) block[at] = samples[first + at] || 0;
    for (const filter of sections) filter(block);
    let sum = 0;
    for (let at = 0; at < HOP; at++) sum += (block[at] ?? 0) ** 2;
    return sum / HOP;
  };
}

/** Hops in a band's window. */
export const windowOf = (band: Band): number => 2 * BANDS[band].reach + 1;

/** A band's root mean square, with value k centred on k/ANALYSIS_RATE seconds. Channels add as power, so none cancels another. */
export function loudness(sound: Sound, band: Band): Float32Array {
  const { reach } = BANDS[band];
  const power = new Float64Array(Math.ceil((sound[0]?.length ?? 0) / HOP) + 1);
  for (const samples of sound) {
    const powerAt = powerMeter(band);
    for (let value = 0; value < power.length; value++)
      power[value] = (power[value] ?? 0) + powerAt(samples, value * HOP - HOP / 2) / sound.length;
  }
  return Float32Array.from(power, (_, value) =>
    Math.sqrt(power.subarray(Math.max(value - reach, 0), value + reach + 1).reduce((a, b) => a + b) / windowOf(band)),
  );
}
