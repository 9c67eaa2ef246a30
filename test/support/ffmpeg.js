// The system's ffmpeg, as a decoder that is independent of the code under test.
import { execFileSync, spawnSync } from "node:child_process";
import { provideFfmpeg } from "./provide-ffmpeg.js";

const programs = provideFfmpeg();
export const FFMPEG = programs.ffmpeg;

/** No frame is dropped or repeated. The option has had two names. */
export const EACH_FRAME = [
  String(spawnSync(FFMPEG, ["-h", "long"]).stdout).includes("-fps_mode") ? "-fps_mode" : "-vsync",
  "passthrough",
];

export function ffmpeg(...args) {
  return execFileSync(FFMPEG, ["-v", "error", "-y", ...args], { maxBuffer: 2 ** 30 });
}

/** The video stream with its frames counted by decoding them, the container, and each frame's time. */
export function probe(file) {
  const args = ["-v", "error", "-count_frames", "-show_streams", "-show_format", "-show_packets", "-of", "json", file];
  const { streams, format, packets } = JSON.parse(execFileSync(programs.ffprobe, args, { maxBuffer: 2 ** 28 }));
  return {
    stream: streams[0],
    streams,
    format,
    times: packets.filter(({ stream_index }) => stream_index === 0).map((packet) => Number(packet.pts_time)),
  };
}

function split(bytes, frameLength) {
  return Array.from({ length: bytes.length / frameLength }, (_, k) =>
    bytes.subarray(k * frameLength, (k + 1) * frameLength),
  );
}

/** Each frame as RGB bytes, converted by the file's own colour tags. */
export function decodeRgb(file, width, height) {
  const flags = [...EACH_FRAME, "-sws_flags", "accurate_rnd+full_chroma_int"];
  return split(ffmpeg("-i", file, ...flags, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"), width * height * 3);
}

/** Each frame's luma plane as it is stored, for a picture of even size. */
export function decodeLuma(file, width, height) {
  const frames = split(
    ffmpeg("-i", file, ...EACH_FRAME, "-f", "rawvideo", "-pix_fmt", "yuv420p", "-"),
    width * height * 1.5,
  );
  return frames.map((frame) => frame.subarray(0, width * height));
}
