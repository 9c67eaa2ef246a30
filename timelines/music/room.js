import { filter, RATE } from "./instruments.js";

/** @typedef {[Float32Array, Float32Array]} Stereo */

/**
 * A ping-pong delay, added to the sound in place.
 * @type {(sound: Stereo, seconds: number, feedback: number) => void}
 */
export function addEchoes([left, right], seconds, feedback) {
  const delay = Math.round(seconds * RATE);
  const lowPassLeft = filter("low");
  const lowPassRight = filter("low");
  for (let at = delay; at < left.length; at++) {
    left[at] = (left[at] ?? 0) + feedback * lowPassLeft(right[at - delay] ?? 0, 3200);
    right[at] = (right[at] ?? 0) + feedback * lowPassRight(left[at - delay] ?? 0, 3200);
  }
}

/** The delay lines' lengths in samples. They are primes, so that no two lines' echoes coincide. */
const LINE_LENGTHS = [1559, 1907, 2311, 2749, 3203, 3727, 4271, 4889];

/**
 * The wet signal of a feedback delay network with a Householder matrix (Jot and Chaigne, 1991).
 * @type {(sound: Stereo, seconds: number) => Stereo}
 */
export function reverberation(sound, seconds) {
  const { length } = sound[0];
  const wet = /** @type {Stereo} */ (sound.map(() => new Float32Array(length)));
  const lines = LINE_LENGTHS.map((size, index) => ({
    samples: new Float32Array(size),
    gain: 10 ** ((-3 * size) / RATE / seconds),
    input: index % 2 ? sound[1] : sound[0],
    output: index % 4 < 2 ? wet[0] : wet[1],
    highPass: filter("high"),
    damped: 0,
  }));
  for (let at = 0; at < length; at++) {
    let sum = 0;
    for (const line of lines) {
      line.damped += 0.55 * (line.gain * (line.samples[at % line.samples.length] ?? 0) - line.damped);
      sum += line.damped;
    }
    for (const { samples, input, output, highPass, damped } of lines) {
      samples[at % samples.length] = highPass(input[at] ?? 0, 220) + damped - (2 * sum) / lines.length;
      output[at] = (output[at] ?? 0) + damped / 4;
    }
  }
  return wet;
}
