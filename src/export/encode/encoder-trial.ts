// A browser may offer a hardware encoder that fails, hangs, drops frames or writes a blank picture once it is used. So
// a few frames are encoded and decoded before a clip is entrusted to one.
import {
  canEncodeVideo,
  type EncodedPacket,
  NullTarget,
  Output,
  type VideoEncodingConfig,
  VideoSample,
  VideoSampleSource,
} from "mediabunny";
import { Failure, messageOf } from "../../base/failure.ts";
import type { Size } from "../../math/geometry.ts";
import type { BrowserContainer } from "../plan/formats.ts";
import { muxerOf } from "./container.ts";

export interface Trial {
  readonly settings: VideoEncodingConfig;
  readonly container: BrowserContainer;
  readonly size: Size;
  readonly fps: number;
}

const FRAMES = 3;
const TIMEOUT_SECONDS = 15;
/** The luma of the test picture's upper and lower half. */
const LUMAS = [60, 180] as const;
/** In levels of 255. It lets a decoder take the range for full or limited, and catches a black or a green picture. */
const TOLERANCE = 32;

function testFrame({ width, height }: Size, index: number, fps: number): VideoSample {
  const lumaBytes = width * height;
  const bytes = new Uint8Array(lumaBytes + 2 * Math.ceil(width / 2) * Math.ceil(height / 2)).fill(128);
  bytes.fill(LUMAS[0], 0, lumaBytes).fill(LUMAS[1], width * (height >> 1), lumaBytes);
  const timing = { timestamp: index / fps, duration: 1 / fps };
  return new VideoSample(bytes, { format: "NV12", codedWidth: width, codedHeight: height, ...timing });
}

function showsTestPicture(frame: VideoFrame): boolean {
  const side = 8;
  const context = new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true });
  context?.drawImage(frame, 0, 0, side, side);
  return LUMAS.every((luma, half) => {
    const pixel = context?.getImageData(side / 2, half === 0 ? 1 : side - 2, 1, 1).data;
    return pixel?.subarray(0, 3).every((level) => Math.abs(level - luma) < TOLERANCE);
  });
}

/** Does nothing in a browser that has no decoder for the packets. */
async function assertDecodes(packets: readonly EncodedPacket[], config: VideoDecoderConfig | undefined): Promise<void> {
  if (!config || !globalThis.VideoDecoder || !(await VideoDecoder.isConfigSupported(config)).supported) return;
  let rightFrames = 0;
  const decoder = new VideoDecoder({
    output(frame) {
      if (showsTestPicture(frame)) rightFrames++;
      frame.close();
    },
    // `flush` rejects with the same error.
    error: () => undefined,
  });
  decoder.configure(config);
  for (const packet of packets) decoder.decode(packet.toEncodedVideoChunk());
  await decoder.flush();
  decoder.close();
  if (rightFrames < FRAMES) throw new Error("it wrote a wrong picture");
}

/** Returns what is wrong with the encoder that the browser chooses for these settings, or undefined. */
async function faultOf({ settings, container, size, fps }: Trial): Promise<string | undefined> {
  const packets: EncodedPacket[] = [];
  let decoderConfig: VideoDecoderConfig | undefined;
  const source = new VideoSampleSource({
    ...settings,
    onEncodedPacket(packet, metadata) {
      packets.push(packet);
      decoderConfig ??= metadata?.decoderConfig;
    },
  });
  const output = new Output({ format: muxerOf(container), target: new NullTarget() });
  output.addVideoTrack(source, { frameRate: fps, maximumPacketCount: FRAMES });
  const run = async (): Promise<undefined> => {
    await output.start();
    for (let index = 0; index < FRAMES; index++) {
      const sample = testFrame(size, index, fps);
      await source.add(sample).finally(() => sample.close());
    }
    await output.finalize();
    if (packets.length < FRAMES) throw new Error("it dropped frames");
    await assertDecodes(packets, decoderConfig);
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<string>((resolve) => {
    timer = setTimeout(() => resolve(`it gave no answer in ${TIMEOUT_SECONDS} s`), 1000 * TIMEOUT_SECONDS);
  });
  const fault = await Promise.race([run().catch(messageOf), timeout]);
  clearTimeout(timer);
  if (output.state === "started") output.cancel().catch(() => undefined);
  return fault;
}

/** Faults by what was tried, so that all the segments of a clip get the same encoder, at the cost of one trial. */
const faults = new Map<string, Promise<string | undefined>>();

/** Returns the trial's settings, changed to the software encoder if the browser has a hardware encoder that fails. */
export async function withWorkingEncoder(trial: Trial): Promise<VideoEncodingConfig> {
  const { settings, container, size, fps } = trial;
  const offers = (hardwareAcceleration: HardwareAcceleration): Promise<boolean> =>
    canEncodeVideo(settings.codec, { ...size, quality: settings.quality, hardwareAcceleration });
  if (!(await offers("prefer-hardware"))) return settings;
  const key = JSON.stringify([settings, size, fps]);
  if (!faults.has(key)) faults.set(key, faultOf(trial));
  const fault = await faults.get(key);
  if (fault === undefined) return settings;
  if (await offers("prefer-software")) return { ...settings, hardwareAcceleration: "prefer-software" };
  throw new Failure(
    `The GPU's video encoder does not work (${fault}), and this browser has no other for this clip. Record ${container.alternative} or PNG frames.`,
  );
}
