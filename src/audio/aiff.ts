// Chrome and Firefox cannot decode AIFF. Its samples are uncompressed, so they are repacked as a WAV file, which the
// browser then resamples as it does any other sound. The layout is that of Apple's AIFF 1.3 and AIFF-C.
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { chunksOf, tagAt } from "./chunks.ts";
import { emptyWav, WAV_FLOAT, WAV_HEADER_BYTES, WAV_INTEGER } from "./wav.ts";

/** How one sample is stored. `format` is the number of that encoding in a WAV file. */
interface Encoding {
  readonly format: number;
  /** By default, the size of a sample follows from the number of bits that the file declares. */
  readonly bytes?: number;
  readonly isLittleEndian?: boolean;
  readonly isUnsigned?: boolean;
}

/** By AIFF-C's compression type, in lower case. */
const ENCODINGS = new Map<string, Encoding>([
  ["none", { format: WAV_INTEGER }],
  ["twos", { format: WAV_INTEGER }],
  ["sowt", { format: WAV_INTEGER, isLittleEndian: true }],
  ["raw ", { format: WAV_INTEGER, bytes: 1, isUnsigned: true }],
  ["in24", { format: WAV_INTEGER, bytes: 3 }],
  ["in32", { format: WAV_INTEGER, bytes: 4 }],
  ["fl32", { format: WAV_FLOAT, bytes: 4 }],
  ["fl64", { format: WAV_FLOAT, bytes: 8 }],
  ["alaw", { format: 6, bytes: 1 }],
  ["ulaw", { format: 7, bytes: 1 }],
]);

/** Reads a positive 80-bit float: a biased exponent, and a mantissa whose leading 1 is stored. */
function extendedAt(view: DataView, at: number): number {
  return Number(view.getBigUint64(at + 2)) * 2 ** (view.getUint16(at) - 16_383 - 63);
}

/** Repacks an AIFF or AIFF-C file as a WAV file. Any other file is returned as it is. */
export function aiffAsWav(file: ArrayBuffer, name: string): ArrayBuffer {
  const view = new DataView(file);
  if (tagAt(view, 0) !== "FORM") return file;
  const chunks = chunksOf(view, false);
  const common = chunks.get("COMM");
  const sound = chunks.get("SSND");
  if (!common || !sound || common.byteLength < 18 || sound.byteLength < 8)
    throw new Failure(`${name} cannot be decoded: it is damaged, or cut short. Save it again.`);
  const compression = (tagAt(view, 8) === "AIFC" && tagAt(common, 18)) || "none";
  const encoding = ENCODINGS.get(compression.toLowerCase());
  if (!encoding)
    throw new Failure(`${name} cannot be decoded: it is compressed as ${quote(compression)}. Save it uncompressed.`);

  const { format, bytes = Math.ceil(common.getUint16(6) / 8), isLittleEndian, isUnsigned } = encoding;
  const channels = common.getUint16(0);
  const rate = Math.round(extendedAt(common, 8));
  const start = 8 + sound.getUint32(0);
  const storedFrames = Math.floor((sound.byteLength - start) / (channels * bytes));
  // A program that writes to a pipe cannot go back to fill in the number of frames, and leaves it 0.
  const frames = Math.min(common.getUint32(2) || storedFrames, storedFrames);
  if (!(frames > 0 && channels > 0 && bytes > 0))
    throw new Failure(`${name} cannot be decoded: it has no samples. Save it again.`);
  const samples = frames * channels;

  // Chrome decodes no doubles.
  if (format === WAV_FLOAT && bytes === 8) {
    const wav = emptyWav({ format, channels, rate, sampleBytes: 4 }, samples);
    for (let index = 0; index < samples; index++)
      wav.setFloat32(WAV_HEADER_BYTES + 4 * index, sound.getFloat64(start + 8 * index), true);
    return wav.buffer;
  }
  const wav = emptyWav({ format, channels, rate, sampleBytes: bytes }, samples);
  // 8-bit integers are signed in AIFF and unsigned in WAV.
  const signFlip = format === WAV_INTEGER && bytes === 1 && !isUnsigned ? 0x80 : 0;
  for (let at = 0; at < samples * bytes; at += bytes)
    for (let byte = 0; byte < bytes; byte++) {
      const source = start + at + (isLittleEndian ? byte : bytes - 1 - byte);
      wav.setUint8(WAV_HEADER_BYTES + at + byte, sound.getUint8(source) ^ signFlip);
    }
  return wav.buffer;
}
