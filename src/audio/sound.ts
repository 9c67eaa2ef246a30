/** Every soundtrack is decoded to this rate, which both AAC and Opus take. */
export const SAMPLE_RATE = 48_000;

/** One channel or two, of equal length. */
export type Sound = readonly Float32Array<ArrayBuffer>[];

/** Part of a sound, in samples. It wraps round at `period`. */
export interface SampleRange {
  readonly first: number;
  readonly length: number;
  readonly period: number;
}

const SIGNATURES = /^(RIFF....WAVE|RF64|ID3|\xff[\xe0-\xff]|OggS|fLaC|....ftyp|.E\xdf\xa3)/s;

export const AUDIO_FORMATS = "WAV, MP3, Ogg, FLAC or M4A";

/** By a file's first bytes. */
export function looksLikeAudio(bytes: Uint8Array): boolean {
  return SIGNATURES.test(String.fromCharCode(...bytes.subarray(0, 12)));
}

/** `length` samples from sample `first` on, as planes one after the other. Silent past the end, or else wrapped at `period`. */
export function excerpt(sound: Sound, first: number, length: number, period = Infinity): Float32Array<ArrayBuffer> {
  const planes = new Float32Array(sound.length * length);
  for (const [channel, samples] of sound.entries())
    for (let at = 0; at < length; at++) planes[channel * length + at] = samples[(first + at) % period] ?? 0;
  return planes;
}
