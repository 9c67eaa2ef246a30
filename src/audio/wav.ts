// Writes WAV files, in which samples from elsewhere are handed to the browser's decoder and resampler.

export const WAV_INTEGER = 1;
export const WAV_FLOAT = 3;
export const WAV_HEADER_BYTES = 44;

interface SampleLayout {
  readonly format: number;
  readonly channels: number;
  readonly rate: number;
  readonly sampleBytes: number;
}

/** A WAV file with its header filled in, and room for the samples. */
export function emptyWav(
  { format, channels, rate, sampleBytes }: SampleLayout,
  samples: number,
): DataView<ArrayBuffer> {
  const dataBytes = samples * sampleBytes;
  const wav = new DataView(new ArrayBuffer(WAV_HEADER_BYTES + dataBytes));
  new TextEncoder().encodeInto(`RIFF....WAVEfmt ${".".repeat(20)}data`, new Uint8Array(wav.buffer));
  wav.setUint32(4, wav.byteLength - 8, true);
  wav.setUint32(16, 16, true);
  wav.setUint16(20, format, true);
  wav.setUint16(22, channels, true);
  wav.setUint32(24, rate, true);
  wav.setUint32(28, rate * channels * sampleBytes, true);
  wav.setUint16(32, channels * sampleBytes, true);
  wav.setUint16(34, 8 * sampleBytes, true);
  wav.setUint32(40, dataBytes, true);
  return wav;
}
