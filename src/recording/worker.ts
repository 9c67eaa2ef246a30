// The worker that records a clip. In a worker, waiting for the GPU freezes nothing and a hidden tab is not slowed.

import { makeZip } from "client-zip";
import { Failure, messageOf } from "../base/failure.ts";
import { PNG_HEADER_BYTES } from "../base/png-chunks.ts";
import { randomId } from "../base/random-id.ts";
import { videoSettings } from "../export/encode/video-settings.ts";
import type { LoadedClip } from "../export/plan/clip.ts";
import { flashWarning } from "../export/plan/flashes.ts";
import { encodingOf } from "../export/plan/formats.ts";
import type { Sink } from "../export/plan/sink.ts";
import { openDecodedVideo } from "../export/record/decoded-video.ts";
import { bestOfflineRenderer } from "../export/record/offline-renderer.ts";
import { record } from "../export/record/record.ts";
import { panoramaXmp, xmpPngChunk } from "../export/spherical/panorama.ts";
import { type DriverFaults, setKnownFaults } from "../gpu/gl/fast-paths.ts";
import { embeddedChunk } from "../timeline/format/embedded.ts";
import { loadTitleAssets } from "../titles/assets.ts";
import type { FileWriter } from "./file-writers.ts";
import { clearScratchFiles, createScratchFile } from "./scratch-file.ts";

export type ToWorker = { readonly clip: LoadedClip; readonly faults: DriverFaults } | "cancel";

export type FromWorker =
  | { readonly type: "progress"; readonly frames: number }
  | { readonly type: "done"; readonly file: Blob }
  | { readonly type: "warning"; readonly message: string }
  | { readonly type: "failed"; readonly message: string };

const send = (message: FromWorker): void => postMessage(message);
const warn = (message: string): void => send({ type: "warning", message });
const cancel = new AbortController();

/** WebKit's streams are not iterable. */
async function* chunksOf<Chunk>(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

/** A page downloads one file, so the frames of a sequence go into a zip archive. */
async function zipFrames(
  file: FileWriter,
  clip: LoadedClip,
  produce: (writeFrame: Sink["writeFrame"]) => Promise<void>,
): Promise<void> {
  const xmp = panoramaXmp(clip);
  const metadata = [...(xmp ? [xmpPngChunk(xmp)] : []), ...(clip.embedded ? [embeddedChunk(clip.embedded)] : [])];
  const frames = new TransformStream<File, File>();
  const writer = frames.writable.getWriter();
  let position = 0;
  const store = async (bytes: Uint8Array<ArrayBuffer>): Promise<void> => {
    await file.write(bytes, position);
    position += bytes.length;
  };
  const producing = produce((frame, image) =>
    writer.write(
      new File(
        [image.slice(0, PNG_HEADER_BYTES), ...metadata, image.slice(PNG_HEADER_BYTES)],
        `${String(frame).padStart(5, "0")}.png`,
      ),
    ),
  );
  await Promise.all([
    producing.then(() => writer.close()),
    makeZip(chunksOf(frames.readable)).pipeTo(new WritableStream({ write: store })),
  ]);
}

/**
 * WebKitGTK 2.50 gives VP9 next to no bits whatever is asked, and crashes when decoded Opus is read, which Mediabunny does
 * to measure the encoder's delay.
 */
const isWebKitGtk = (): boolean => /Linux.*AppleWebKit(?!.*Chrome)/.test(navigator.userAgent);

/** Tries the video encoder, if the clip needs one, before anything is drawn. */
async function checkEncoder(clip: LoadedClip): Promise<void> {
  if (encodingOf(clip).kind !== "browser-video") return;
  if (!globalThis.VideoEncoder)
    throw new Failure(
      "This browser gives the page no video encoder. Record GIF or PNG frames, or open the page over HTTPS in a newer browser.",
    );
  if (clip.format === "webm" && isWebKitGtk())
    throw new Failure("WebKitGTK's encoders for WebM do not work. Record MP4, or use Firefox or Chrome.");
  const { hardwareAcceleration } = await videoSettings(clip.format, clip);
  if (hardwareAcceleration === "prefer-software")
    warn("The GPU's video encoder failed a trial, so the clip is encoded in software.");
}

async function recordToFile(clip: LoadedClip): Promise<Blob> {
  await checkEncoder(clip);
  const name = randomId();
  const file = await createScratchFile(name, warn);
  try {
    const run = async (writeFrame: Sink["writeFrame"]): Promise<void> => {
      const progress = (frames: number): void => send({ type: "progress", frames });
      const offlineRenderer = bestOfflineRenderer(() =>
        warn("This browser has no WebGL2 in the background, so the CPU is drawing, far more slowly."),
      );
      offlineRenderer.setTitleAssets(
        await loadTitleAssets(
          clip.timeline,
          async ({ path }) => clip.files?.[path] ?? new Uint8Array(),
          openDecodedVideo,
        ),
      );
      const message = flashWarning(
        await record(clip, offlineRenderer, { write: file.write, writeFrame }, progress, cancel.signal),
      );
      if (message) warn(message);
    };
    await (clip.format === "png"
      ? zipFrames(file, clip, run)
      : run(() => Promise.reject(new Error("Only a PNG clip has single frames."))));
    return await file.finish();
  } catch (error) {
    await file.abort();
    await clearScratchFiles(name);
    throw error;
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data === "cancel") return cancel.abort();
  setKnownFaults(data.faults);
  recordToFile(data.clip).then(
    (file) => send({ type: "done", file }),
    (error: unknown) => send({ type: "failed", message: messageOf(error) }),
  );
});
