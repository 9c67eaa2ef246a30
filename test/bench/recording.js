import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchWith, openScript } from "../support/browser.js";
import { bundle, ROOT } from "../support/bundle.js";
import { FFMPEG, probe } from "../support/ffmpeg.js";
import {
  bundleToFile,
  escapement,
  PARTS,
  printTable,
  scratch,
  seconds,
  settings,
  sideBySide,
  timeCommand,
  timelinePath,
  times,
} from "./tools.js";

const TIMELINES = ["julia-rabbit", "julia-spirals", "mandelbrot-valley"];

/** ffmpeg's `mandelbrot` source for a timeline that is one steady dive, which is all that it can do. */
export function ffmpegCommand({ scene, tracks, size, fps, duration }, output) {
  if (scene.mode !== "mandelbrot") return undefined;
  const [start, end] = tracks.zoom.map(({ value }) => 4 / Number(value));
  const frames = duration * fps;
  const view = `start_x=${scene.center[0]}:start_y=${-scene.center[1]}:start_scale=${start}:end_scale=${end}:end_pts=${frames}`;
  const source = `mandelbrot=size=${size.join("x")}:rate=${fps}:maxiter=${scene.iterations}:bailout=${scene.bailout}:inner=black:${view}`;
  const encoding = ["-c:v", "libx264", "-preset", "veryfast", "-pix_fmt", "yuv420p"];
  return [FFMPEG, "-y", "-f", "lavfi", "-i", source, "-frames:v", String(frames), ...encoding, output];
}

async function againstPlainShader(title, names) {
  const page = await bundleToFile("test/bench/plain-page.js", "plain-page.js");
  const output = join(scratch, "clip.mp4");
  const rows = [];
  let product = 1;
  for (const name of names) {
    const file = timelinePath(name);
    const timeline = JSON.parse(readFileSync(file, "utf8"));
    const recording = (command) => async () => {
      const elapsed = await timeCommand(command);
      const frames = Number(probe(output).stream.nb_read_frames);
      if (frames !== timeline.duration * timeline.fps) throw new Error(`${command.join(" ")} wrote ${frames} frames.`);
      return elapsed;
    };
    const native = ffmpegCommand(timeline, output);
    const { ours, plain, ffmpeg } = await sideBySide({
      ours: recording(escapement("render", file, "-o", output, "--samples", "1", "--engine", settings.engine)),
      plain: recording([
        process.execPath,
        join(ROOT, "test/bench/plain-command.js"),
        PARTS,
        page,
        settings.engine,
        file,
        output,
      ]),
      ...(native && { ffmpeg: recording(native) }),
    });
    product *= plain / ours;
    rows.push([
      name,
      seconds(ours),
      seconds(plain),
      times(plain / ours),
      seconds(ffmpeg),
      ffmpeg ? times(ffmpeg / ours) : "",
    ]);
  }
  rows.push(["geometric mean", "", "", times(product ** (1 / names.length)), "", ""]);
  printTable(title, ["timeline", "`render`", "plain shader", "speed-up", "ffmpeg", "speed-up"], rows);
}

export const wholeCommand = () => againstPlainShader("The whole command, to H.264", TIMELINES);

export const otherFormulas = () =>
  againstPlainShader("Newton and Phoenix, to H.264. Target: 2× each", ["newton-approach", "phoenix-morph"]);

/** Runs in the page. Steps are those that the plain loop takes, so a step that is skipped counts as done. */
function setUpIterating(text) {
  const { gpu, ShotRenderer, readTimeline, runAtOnce, sceneAt } = window.lab;
  const timeline = readTimeline(text, "bench");
  const scenes = Array.from({ length: 12 }, (_, k) => sceneAt(timeline, ((k + 0.5) / 12) * timeline.duration));
  const renderer = new ShotRenderer(gpu);
  const plain = window.plain.plainShader(timeline.size);
  const timed = (draw) => () => {
    const began = performance.now();
    scenes.forEach(draw);
    return (performance.now() - began) / 1000;
  };
  window.contenders = {
    ours: timed((scene) => {
      runAtOnce(renderer.render(window.lab.exactRequest(scene, timeline.size, 1)), gpu);
      gpu.gl.readPixels(0, 0, 1, 1, gpu.gl.RGBA, gpu.gl.FLOAT, new Float32Array(4));
    }),
    plain: timed((scene) => {
      plain.draw(scene);
      plain.gl.readPixels(0, 0, 1, 1, plain.gl.RGBA, plain.gl.UNSIGNED_BYTE, new Uint8Array(4));
    }),
  };
  let steps = 0;
  for (const scene of scenes) {
    for (const count of runAtOnce(renderer.measure(scene, timeline.size, "count"), gpu))
      steps += count < 0 ? scene.iterations : count;
  }
  return steps;
}

export async function iteratingAlone() {
  const browser = await launchWith(await import(PARTS), settings.engine);
  const page = await openScript(browser, await bundle("test/bench/iterating-page.js"));
  const rows = [];
  for (const name of TIMELINES) {
    const steps = await page.evaluate(setUpIterating, readFileSync(timelinePath(name), "utf8"));
    const { ours, plain } = await sideBySide({
      ours: () => page.evaluate(() => window.contenders.ours()),
      plain: () => page.evaluate(() => window.contenders.plain()),
    });
    rows.push([name, (steps / ours / 1e9).toFixed(1), (steps / plain / 1e9).toFixed(1), times(plain / ours)]);
  }
  await browser.close();
  printTable(
    "Iterating alone, in billions of iterations a second",
    ["timeline", "Escapement", "plain shader", "speed-up"],
    rows,
  );
}
