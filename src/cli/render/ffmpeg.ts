// Runs the user's ffmpeg, for the codecs that browsers lack.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { Failure } from "../../base/failure.ts";
import type { Clip } from "../../export/plan/clip.ts";
import { FFMPEG_BT709, type FfmpegCodec, type RawPixels } from "../../export/plan/codecs.ts";
import { encodingOf } from "../../export/plan/formats.ts";
import { formatSize } from "../../math/geometry.ts";
import { frameRateFraction } from "../output/y4m.ts";

const MAX_LOG_LENGTH = 2000;

const INPUT_OPTIONS: Readonly<Record<RawPixels, string>> = {
  // Without the tags, ffmpeg 7 and later take the frames for BT.601, and convert them.
  nv12: `${FFMPEG_BT709} -pix_fmt nv12`,
  rgba16: "-pix_fmt rgba64le",
  rgba8: "-pix_fmt rgba",
};

/** A relative path is made absolute, since ffmpeg may be run in another folder. */
function ffmpegProgram(): string {
  const named = process.env.ESCAPEMENT_FFMPEG || "ffmpeg";
  return /[/\\]/.test(named) ? resolve(named) : named;
}

/** The names of ffmpeg's video encoders, or undefined if ffmpeg cannot be run. */
export async function ffmpegEncoders(): Promise<string[] | undefined> {
  const listing = await promisify(execFile)(ffmpegProgram(), ["-hide_banner", "-encoders"]).catch(() => undefined);
  return listing?.stdout.split("\n").flatMap((line) => /^ V\S{5} (\w+)/.exec(line)?.[1] ?? []);
}

/** Throws a `Failure` if the clip needs an ffmpeg encoder that this machine lacks. */
export async function assertFfmpegCanEncode(clip: Clip): Promise<void> {
  const encoding = encodingOf(clip);
  if (encoding.kind !== "ffmpeg-video") return;
  const { label, name } = encoding.codec;
  const encoders = await ffmpegEncoders();
  if (!encoders)
    throw new Failure(
      `${label} needs ffmpeg, and "${ffmpegProgram()}" cannot be run. Install it, or name it in ESCAPEMENT_FFMPEG.`,
    );
  if (!encoders.includes(name))
    throw new Failure(
      `This ffmpeg was built without the ${name} encoder, which ${label} needs. Install a fuller build, or choose another --codec.`,
    );
}

export interface FfmpegProcess {
  /** Writes to ffmpeg's standard input. */
  write(bytes: Uint8Array): Promise<void>;
  /** Closes the standard input, and waits for ffmpeg to exit. */
  finish(): Promise<void>;
  /** Kills ffmpeg, and waits for it to exit. */
  stop(): Promise<void>;
}

export function startFfmpeg(args: readonly string[], cwd?: string): FfmpegProcess {
  const child = spawn(ffmpegProgram(), ["-v", "error", "-y", ...args], {
    cwd,
    stdio: ["pipe", "ignore", "pipe"],
    // ffmpeg gets a process group of its own, or on Windows a hidden console, so that Ctrl-C reaches only the command.
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  let log = "";
  child.stderr.on("data", (text) => {
    log = (log + text).slice(0, MAX_LOG_LENGTH);
  });
  // A broken pipe means that ffmpeg has exited, and its log gives the better reason.
  child.stdin.on("error", () => undefined);
  const succeeded = once(child, "close").then(([code, signal]) => {
    if (code !== 0)
      throw new Failure(`ffmpeg failed: ${log.trim().split("\n")[0] || `it ended with ${signal ?? code}`}`);
  });
  const exited = succeeded.catch(() => undefined);
  return {
    async write(bytes) {
      const error = await new Promise<unknown>((written) => child.stdin.write(bytes, written));
      if (error) await succeeded;
    },
    finish() {
      child.stdin.end();
      return succeeded;
    },
    stop() {
      child.kill("SIGKILL");
      return exited;
    },
  };
}

/** Chooses a timescale in which every frame's time is a whole number of ticks. */
export function timescaleOptions({ fps }: Clip): string[] {
  const [numerator] = frameRateFraction(fps);
  return ["-video_track_timescale", String(numerator * Math.ceil(10_000 / numerator))];
}

/** Starts an ffmpeg that encodes raw frames into one segment's file. That file is a MOV, whatever the clip's format. */
export function startEncoder(clip: Clip, codec: FfmpegCodec, path: string): FfmpegProcess {
  const frameRate = frameRateFraction(clip.fps).join("/");
  const input = `-f rawvideo ${INPUT_OPTIONS[codec.input]} -s ${formatSize(clip.size)} -framerate ${frameRate} -i -`;
  const encoder = `-c:v ${codec.name} ${codec.options(clip)}`;
  return startFfmpeg([
    ...input.split(" "),
    ...encoder.split(" "),
    ...timescaleOptions(clip),
    "-f",
    "mov",
    `file:${path}`,
  ]);
}
