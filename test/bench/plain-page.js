// The yardstick: the shader and the capture loop that anyone would write first, with Escapement's encoder settings.
import { BufferTarget, Mp4OutputFormat, Output, VideoSample, VideoSampleSource } from "mediabunny";
import { createProgramInfo, setUniforms } from "twgl.js";
import { videoSettings } from "../../src/export/encode/video-settings.ts";
import { DEFAULT_QUALITY } from "../../src/export/plan/codecs.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";
import fragment from "./plain.glsl?raw";

export const VERTEX = `#version 300 es
void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0); }`;

/** The macro of plain.glsl for each formula that it can draw. */
const MACROS = { "z^2 + c": "QUADRATIC", "newton(z^3 - 1)": "NEWTON", "z^2 + c - zprev/2": "PHOENIX" };

function plainShader({ width, height }, formula = "z^2 + c") {
  if (!MACROS[formula]) throw new Error(`The plain shader cannot draw ${formula}.`);
  const gl = new OffscreenCanvas(width, height).getContext("webgl2", { alpha: false, antialias: false, depth: false });
  const program = createProgramInfo(gl, [VERTEX, fragment.replace("\n", `\n#define ${MACROS[formula]}\n`)]);
  gl.useProgram(program.program);
  const draw = ({ mode, c, center, zoom, iterations, bailout }) => {
    const step = 4 / (Number(zoom) * Math.min(width, height));
    const place = { c: c.map(Number), center: center.map(Number), middle: [width / 2, height / 2] };
    setUniforms(program, { ...place, isJulia: mode === "julia", pixelStep: step, iterations, bailout });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  };
  return { gl, draw };
}

async function record(text) {
  const timeline = readTimeline(text, "bench");
  const { size, fps, duration } = timeline;
  const { gl, draw } = plainShader(size, sceneAt(timeline, 0).formula);
  const output = new Output({ format: new Mp4OutputFormat(), target: new BufferTarget() });
  const source = new VideoSampleSource(await videoSettings("mp4", { size, fps, quality: DEFAULT_QUALITY }));
  output.addVideoTrack(source, { frameRate: fps });
  await output.start();
  for (let frame = 0; frame < duration * fps; frame++) {
    draw(sceneAt(timeline, frame / fps));
    const sample = new VideoSample(new VideoFrame(gl.canvas, { timestamp: (frame * 1e6) / fps, duration: 1e6 / fps }));
    await source.add(sample);
    sample.close();
  }
  await output.finalize();
  await fetch("/", { method: "POST", body: output.target.buffer });
}

window.plain = { plainShader, record };
