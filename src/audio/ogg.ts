// Decodes Ogg Opus and Ogg Vorbis with libopus and libvorbis in WebAssembly, for Safari before 18.4.
import { OggVorbisDecoder } from "@wasm-audio-decoders/ogg-vorbis";
import CodecParser, { type OggPage, type OpusHeader } from "codec-parser";
import { OpusDecoder } from "opus-decoder";
import { emptyWav, WAV_FLOAT, WAV_HEADER_BYTES } from "./wav.ts";

interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly sampleRate: number;
}

/** The Ogg channel that goes into each channel of a WAV file, by the number of channels. Other counts keep their order. */
const WAV_ORDERS: Readonly<Record<number, readonly number[]>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

async function decodeOpus(pages: readonly OggPage[]): Promise<Decoded> {
  const frames = pages.flatMap(({ codecFrames }) => codecFrames);
  const header = frames[0]?.header as OpusHeader;
  const { channels, streamCount, coupledStreamCount, channelMappingTable, preSkip, outputGain } = header;
  const decoder = new OpusDecoder({ channels, streamCount, coupledStreamCount, channelMappingTable, preSkip });
  await decoder.ready;
  const { channelData, sampleRate } = decoder.decodeFrames(frames.map(({ data }) => data));
  decoder.free();
  // The last page's position tells where the padding of the last frame begins (RFC 7845, section 4.4).
  const end = Number(pages.at(-1)?.absoluteGranulePosition) - preSkip;
  // The gain is in 256ths of a decibel.
  const gain = 10 ** (outputGain / 256 / 20);
  const trim = (samples: Float32Array): Float32Array => (end > 0 ? samples.subarray(0, end) : samples);
  return { channelData: channelData.map((samples) => trim(samples).map((sample) => gain * sample)), sampleRate };
}

async function decodeVorbis(pages: OggPage[]): Promise<Decoded> {
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  return decoder.decodeOggPages(pages).finally(() => decoder.free());
}

/** Decodes an Ogg file to a WAV file of floats. Throws if the file is damaged, or has another codec. */
export async function oggAsWav(file: ArrayBuffer): Promise<ArrayBuffer> {
  let codec = "";
  const pages = new CodecParser<OggPage>("audio/ogg", {
    enableFrameCRC32: false,
    onCodec: (name) => {
      codec = name;
    },
  }).parseAll(new Uint8Array(file));
  if (codec !== "opus" && codec !== "vorbis") throw new Error("The file holds neither Opus nor Vorbis.");
  const { channelData, sampleRate } = await (codec === "opus" ? decodeOpus(pages) : decodeVorbis(pages));
  const channels = channelData.length;
  const length = channelData[0]?.length ?? 0;
  const wav = emptyWav({ format: WAV_FLOAT, channels, rate: sampleRate, sampleBytes: 4 }, channels * length);
  const interleaved = new Float32Array(wav.buffer, WAV_HEADER_BYTES);
  for (let channel = 0; channel < channels; channel++) {
    const samples = channelData[WAV_ORDERS[channels]?.[channel] ?? channel] ?? [];
    for (let at = 0; at < length; at++) interleaved[at * channels + channel] = samples[at] ?? 0;
  }
  return wav.buffer;
}
