// The user's ffmpeg, for the codecs that browsers lack.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { Failure } from "../../base/failure.ts";
import { type Clip, DEFAULT_QUALITY } from "../../export/plan/clip.ts";
import { CODECS, codecOf, rawPixelsOf } from "../../export/plan/codecs.ts";
import { formatSize } from "../../math/geometry.ts";
import { fractionOf } from "../output/y4m.ts";

/** A path is made whole, since ffmpeg may be run in another folder. */
function program(): string {
  const named = process.env.ESCAPEMENT_FFMPEG || "ffmpeg";
  return /[/\\]/.test(named) ? resolve(named) : named;
}

const BT709 = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv";
const toYuv = (format: string): string =>
  `-vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_inp,setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709 -pix_fmt ${format} ${BT709}`;

/** The encoder, and its options. Undefined if ffmpeg has no part in this clip. */
function encoderOf(clip: Clip): string[] | undefined {
  const { quality, bitrate, transparent } = clip;
  const rate = bitrate ? `-b:v ${bitrate}` : `-crf ${Math.max(14 + (DEFAULT_QUALITY - quality) * 0.4, 1).toFixed(1)}`;
  const prores4444 = `prores_ks -profile:v 4 -vendor apl0 ${toYuv(transparent ? "yuva444p10le" : "yuv444p10le")}`;
  const encoders: Record<string, string> = {
    x264: `libx264 ${rate} -pix_fmt yuv420p ${BT709}`,
    hevc: `libx265 ${rate} -tag:v hvc1 -x265-params log-level=error:open-gop=0:info=0 ${toYuv("yuv420p10le")}`,
    prores: transparent ? prores4444 : `prores_ks -profile:v 3 -vendor apl0 ${toYuv("yuv422p10le")}`,
    prores4444,
    hap: `hap -format ${transparent ? "hap_alpha" : "hap"}`,
  };
  return encoders[codecOf(clip) ?? ""]?.split(" ");
}

export const usesFfmpeg = (clip: Clip): boolean => encoderOf(clip) !== undefined;

/** Undefined if there is no ffmpeg. */
export async function ffmpegEncoders(): Promise<string[] | undefined> {
  const listing = await promisify(execFile)(program(), ["-hide_banner", "-encoders"]).catch(() => undefined);
  return listing?.stdout.split("\n").flatMap((line) => /^ V\S{5} (\w+)/.exec(line)?.[1] ?? []);
}

export async function assertFfmpegCan(clip: Clip): Promise<void> {
  const [encoder] = encoderOf(clip) ?? [];
  if (!encoder) return;
  const { label } = CODECS[codecOf(clip) ?? "x264"];
  const encoders = await ffmpegEncoders();
  if (!encoders)
    throw new Failure(
      `${label} needs ffmpeg, and "${program()}" cannot be run. Install it, or name it in ESCAPEMENT_FFMPEG.`,
    );
  if (!encoders.includes(encoder))
    throw new Failure(
      `This ffmpeg was built without the ${encoder} encoder, which ${label} needs. Install a fuller build, or choose another --codec.`,
    );
}

export interface Ffmpeg {
  write(bytes: Uint8Array): Promise<void>;
  /** Closes its input, and waits for it. */
  finish(): Promise<void>;
  stop(): Promise<void>;
}

export function startFfmpeg(args: readonly string[], cwd?: string): Ffmpeg {
  // A process group of its own, so that Ctrl-C reaches only the command.
  const child = spawn(program(), ["-v", "error", "-y", ...args], {
    cwd,
    stdio: ["pipe", "ignore", "pipe"],
    detached: process.platform !== "win32",
  });
  let log = "";
  child.stderr.on("data", (text) => {
    log = (log + text).slice(0, 2000);
  });
  // Its exit tells why.
  child.stdin.on("error", () => undefined);
  const ended = once(child, "close").then(([code, signal]) => {
    if (code !== 0)
      throw new Failure(`ffmpeg failed: ${log.trim().split("\n")[0] || `it ended with ${signal ?? code}`}`);
  });
  const over = ended.catch(() => undefined);
  return {
    write: (bytes) =>
      new Promise<unknown>((written) => child.stdin.write(bytes, written)).then((error) => (error ? ended : undefined)),
    finish() {
      child.stdin.end();
      return ended;
    },
    stop() {
      child.kill("SIGKILL");
      return over;
    },
  };
}

/** So that every frame's time is a whole number of ticks. */
export function timescaleOf({ fps }: Clip): string[] {
  const [over] = fractionOf(fps);
  return ["-video_track_timescale", String(over * Math.ceil(10_000 / over))];
}

export function startEncoder(clip: Clip, path: string): Ffmpeg {
  const pixels = { nv12: "nv12", rgba16: "rgba64le", rgba8: "rgba" }[rawPixelsOf(clip) ?? "nv12"];
  // Untold, ffmpeg 7 and later take the frames for BT.601, and convert them.
  const input = `-f rawvideo${pixels === "nv12" ? ` ${BT709}` : ""} -pix_fmt ${pixels} -s ${formatSize(clip.size)} -framerate ${fractionOf(clip.fps).join("/")} -i -`;
  return startFfmpeg([
    ...input.split(" "),
    "-c:v",
    ...(encoderOf(clip) ?? []),
    ...timescaleOf(clip),
    "-f",
    "mov",
    `file:${path}`,
  ]);
}
