// The system's ffmpeg, as a decoder that is independent of the code under test.
import { execFileSync, spawnSync } from "node:child_process";
import { provideFfmpeg } from "./provide-programs.js";

const programs = provideFfmpeg();
export const FFMPEG = programs.ffmpeg;

/** Options that keep ffmpeg from dropping or repeating frames. Before ffmpeg 5.1, -fps_mode is called -vsync. */
export const EACH_FRAME = [
  String(spawnSync(FFMPEG, ["-h", "long"]).stdout).includes("-fps_mode") ? "-fps_mode" : "-vsync",
  "passthrough",
];

/** Runs ffmpeg, and returns its standard output. */
export function ffmpeg(...args) {
  return execFileSync(FFMPEG, ["-v", "error", "-y", ...args], { maxBuffer: 2 ** 30 });
}

/** ffprobe's report of a file. `stream` is the video, with its frames counted by decoding, and `times` are its frames' times. */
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

function splitFrames(bytes, frameLength) {
  return Array.from({ length: bytes.length / frameLength }, (_, k) =>
    bytes.subarray(k * frameLength, (k + 1) * frameLength),
  );
}

/** Each frame as RGB bytes, converted by the file's own colour tags. */
export function decodeRgb(file, width, height) {
  const flags = [...EACH_FRAME, "-sws_flags", "accurate_rnd+full_chroma_int"];
  return splitFrames(ffmpeg("-i", file, ...flags, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"), width * height * 3);
}

/** Each frame as RGBA bytes. ffmpeg's own VP9 decoder ignores the alpha plane, so libvpx decodes a WebM. */
export function decodeRgba(file, width, height) {
  const decoder = file.endsWith(".webm") ? ["-c:v", "libvpx-vp9"] : [];
  const bytes = ffmpeg(...decoder, "-i", file, ...EACH_FRAME, "-f", "rawvideo", "-pix_fmt", "rgba", "-");
  return splitFrames(bytes, width * height * 4);
}

/** Each frame's luma plane as it is stored, for a picture of even size. */
export function decodeLuma(file, width, height) {
  const frames = splitFrames(
    ffmpeg("-i", file, ...EACH_FRAME, "-f", "rawvideo", "-pix_fmt", "yuv420p", "-"),
    width * height * 1.5,
  );
  return frames.map((frame) => frame.subarray(0, width * height));
}

/** A file's sound as mono floats. `options` are more output options for ffmpeg. */
export function decodeMono(file, sampleRate, ...options) {
  const bytes = ffmpeg("-i", file, "-vn", ...options, "-ac", "1", "-ar", String(sampleRate), "-f", "f32le", "-");
  // The copy starts at offset 0 of its buffer, as a Float32Array's alignment needs.
  return new Float32Array(new Uint8Array(bytes).buffer);
}
