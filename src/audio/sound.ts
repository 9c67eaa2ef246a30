/** Every soundtrack is decoded to this sample rate, which both AAC and Opus accept. */
export const SAMPLE_RATE = 48_000;

/** Decoded audio: one or two channels of equal length, at SAMPLE_RATE. */
export type Sound = readonly Float32Array<ArrayBuffer>[];

/** A range of a sound, in samples. Positions wrap round to 0 at `period`, for a looping timeline. */
export interface SampleRange {
  readonly first: number;
  readonly length: number;
  readonly period: number;
}

const SIGNATURES = /^(RIFF....WAVE|FORM....AIF[FC]|RF64|ID3|\xff[\xe0-\xff]|OggS|fLaC|....ftyp|.E\xdf\xa3)/s;

export const AUDIO_FORMATS = "WAV, AIFF, MP3, Ogg, FLAC or M4A";

/** Whether a file begins with the signature of a supported audio format. */
export function looksLikeAudio(bytes: Uint8Array): boolean {
  return SIGNATURES.test(String.fromCharCode(...bytes.subarray(0, 12)));
}

/**
 * Copies `length` samples from sample `first` on, in planar layout. Positions wrap round at `period`, and samples past
 * the sound's end are 0.
 */
export function excerpt(sound: Sound, first: number, length: number, period = Infinity): Float32Array<ArrayBuffer> {
  const planes = new Float32Array(sound.length * length);
  for (const [channel, samples] of sound.entries())
    for (let at = 0; at < length; at++) planes[channel * length + at] = samples[(first + at) % period] ?? 0;
  return planes;
}
