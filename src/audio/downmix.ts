// Mixes surround sound down to stereo with the gains of ITU-R BS.775, which leaves the low-frequency effects out.
import { chunksOf, tagAt } from "./chunks.ts";
import type { Sound } from "./sound.ts";

/** A speaker's gain in the left and in the right channel. */
type Gains = readonly [number, number];

const LEFT: Gains = [Math.SQRT1_2, 0];
const RIGHT: Gains = [0, Math.SQRT1_2];
const BACK_CENTER: Gains = [0.5, 0.5];

/** By the speaker's bit in a WAV file's channel mask. Browsers give the channels of every format in this order. */
const SPEAKERS: readonly Gains[] = [
  [1, 0], // front left
  [0, 1], // front right
  [Math.SQRT1_2, Math.SQRT1_2], // centre
  [0, 0], // low-frequency effects
  LEFT, // back
  RIGHT,
  [1, 0], // left of centre
  [0, 1], // right of centre
  BACK_CENTER,
  LEFT, // side
  RIGHT,
  BACK_CENTER, // overhead
  LEFT, // top front
  BACK_CENTER,
  RIGHT,
  LEFT, // top back
  BACK_CENTER,
  RIGHT,
];

/** The channel mask of a file that has none, by its number of channels: 3.0, quadraphonic, 5.0, 5.1 and 6.1. */
const USUAL_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f };
const SEVEN_POINT_ONE = 0x63f;
const EXTENSIBLE_FORMAT = 0xfffe;

/** The speakers that a WAV file names for its channels, one bit each. It is 0 for any other file. */
export function channelMaskOf(file: ArrayBuffer): number {
  const view = new DataView(file);
  const format = tagAt(view, 8) === "WAVE" ? chunksOf(view, true).get("fmt ") : undefined;
  const hasMask = format && format.byteLength >= 24 && format.getUint16(0, true) === EXTENSIBLE_FORMAT;
  return hasMask ? format.getUint32(20, true) : 0;
}

/** Mixes more than two channels down to two. If the mix would clip, all of it is turned down until it does not. */
export function downmix(channels: Sound, channelMask = 0): Sound {
  if (channels.length <= 2) return channels;
  const mask = channelMask || (USUAL_MASKS[channels.length] ?? SEVEN_POINT_ONE);
  const speakers = SPEAKERS.filter((_, bit) => mask & (1 << bit));
  let peak = 1;
  const stereo = ([0, 1] as const).map((side) => {
    const mix = new Float32Array(channels[0]?.length ?? 0);
    for (const [index, samples] of channels.entries()) {
      // Channels beyond the named speakers are taken for left and right pairs.
      const gain = (speakers[index] ?? (index % 2 === 0 ? LEFT : RIGHT))[side];
      if (gain > 0) for (let at = 0; at < mix.length; at++) mix[at] = (mix[at] ?? 0) + gain * (samples[at] ?? 0);
    }
    for (const sample of mix) peak = Math.max(peak, Math.abs(sample));
    return mix;
  });
  return peak > 1 ? stereo.map((mix) => mix.map((sample) => sample / peak)) : stereo;
}
