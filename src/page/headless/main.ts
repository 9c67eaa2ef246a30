// The worker that the command starts in a headless browser. It fetches one job, does it, and posts the outcome.
import { canEncodeVideo } from "mediabunny";
import { analyse } from "../../audio/analysis.ts";
import type { Sound } from "../../audio/sound.ts";
import { Failure, messageOf } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { Camera } from "../../capture/camera.ts";
import { frameTime, type Segment } from "../../capture/clip.ts";
import { CODECS } from "../../capture/codecs.ts";
import { cpuEasel, gpuEasel } from "../../capture/easel.ts";
import { CELLS, FlashMeter } from "../../capture/flashes.ts";
import type { Job, Outcome, Survey } from "../../capture/job.ts";
import { recordSegment } from "../../capture/record.ts";
import type { Sink } from "../../capture/sink.ts";
import { recordSound } from "../../capture/sound-track.ts";
import { BROWSER_CODECS, chromiumVersion } from "../../capture/video-settings.ts";
import type { Vector } from "../../math/geometry.ts";
import { ContextLost, Gpu, NoWebGl2 } from "../../render/gpu.ts";
import { Renderer } from "../../render/renderer.ts";
import { loadArtwork } from "../../render/stage/artwork.ts";
import { runPaced } from "../../render/work.ts";
import type { ReadAsset } from "../../timeline/assets.ts";
import type { Decoded } from "./page.ts";

/** The worker is named after the address of its job. */
const BASE = self.name;
const PROGRESS_MILLISECONDS = 200;

async function post(route: string, body?: BodyInit): Promise<string> {
  const response = await fetch(BASE + route, { method: "POST", body: body ?? null });
  const reply = await response.text();
  if (!response.ok) throw new Failure(reply);
  return reply;
}

const sinkOf = (first: number): Sink => ({
  write: async (bytes, position) => void (await post(`write?first=${first}&position=${position}`, bytes)),
  writeFrame: async (_, image) => void (await post(`write?first=${first}&position=0`, image)),
});

const readAsset: ReadAsset = async ({ path }) =>
  new Uint8Array(await (await fetch(`${BASE}asset?${new URLSearchParams({ path })}`)).arrayBuffer());

let [lastReport, framesDone] = [-Infinity, 0];
function reportProgress(frames = framesDone): void {
  framesDone = frames;
  if (performance.now() - lastReport < PROGRESS_MILLISECONDS) return;
  lastReport = performance.now();
  void post(`progress?frames=${frames}`);
}

/** Shows that the browser is alive during something long. An encoder that has stalled gets no such cover. */
function withSignsOfLife<T>(work: Promise<T>): Promise<T> {
  const timer = setInterval(reportProgress, PROGRESS_MILLISECONDS);
  return work.finally(() => clearInterval(timer));
}

/** Records the segments that the command hands out, until it has no more. */
async function recordSegments(camera: Camera): Promise<void> {
  let before = Promise.resolve();
  reportProgress(0);
  for (;;) {
    const asking = withSignsOfLife(post("next"));
    // The last one may fail meanwhile.
    const segment: Segment | null = JSON.parse(await Promise.race([asking, before.then(() => asking)]));
    if (!segment) return before;
    const luminances = new Uint16Array(segment.frames * CELLS);
    const { finishing } = await recordSegment(camera, camera.clip, segment, sinkOf(segment.first), (index, own) => {
      luminances.set(own ?? [], (index - segment.first) * CELLS);
      reportProgress(index + 1);
    });
    before = Promise.all([before, finishing]).then(
      async () => void (await post(`finished?first=${segment.first}`, luminances)),
    );
    before.catch(() => undefined);
  }
}

async function findFlashes(camera: Camera): Promise<Vector[]> {
  const meter = new FlashMeter();
  for (let index = 0; index < camera.clip.frames; index++) {
    meter.add(camera.luminancesIn(await camera.frame(index)), frameTime(camera.clip, index));
    reportProgress(index + 1);
  }
  return meter.stretches;
}

async function survey(gpu: Gpu): Promise<Survey> {
  const codecs: Record<string, boolean> = {};
  for (const name of keysOf(BROWSER_CODECS))
    codecs[`${CODECS[name].label} (${CODECS[name].formats.map((format) => `.${format}`).join(", ")})`] =
      await canEncodeVideo(BROWSER_CODECS[name]);
  return {
    browser: `Chromium ${chromiumVersion() ?? "unknown"}`,
    renderer: gpu.name,
    isSoftware: gpu.isSoftware,
    codecs,
  };
}

function soundFromPage(name: string): Promise<Sound> {
  postMessage(name);
  return new Promise((resolve, reject) => {
    self.onmessage = ({ data }: MessageEvent<Decoded>) =>
      "sound" in data ? resolve(data.sound) : reject(new Failure(data.failure));
  });
}

async function run(): Promise<Outcome> {
  const job: Job = await (await fetch(`${BASE}job`)).json();
  if (job.type === "listen") return { type: "done", analysis: analyse(await soundFromPage(job.name), job.response) };
  if (job.type === "sound") {
    await recordSound(job.clip, await soundFromPage(job.clip.timeline.audio?.file ?? ""), sinkOf(0));
    return { type: "done" };
  }
  if ("clip" in job) {
    const easel = job.onCpu ? cpuEasel() : gpuEasel();
    easel.use(await loadArtwork(job.clip.timeline, readAsset));
    const camera = new Camera(job.clip, { ...easel, draw: (...what) => withSignsOfLife(easel.draw(...what)) });
    if (job.type === "flashes") return { type: "done", flashes: await findFlashes(camera) };
    await recordSegments(camera);
    return { type: "done" };
  }
  const gpu = new Gpu(new OffscreenCanvas(1, 1));
  if (job.type === "survey") return { type: "done", survey: await survey(gpu) };
  const values = await runPaced(new Renderer(gpu).measure(job.scene, job.size, job.kind), gpu);
  await sinkOf(0).write(new Uint8Array(values.buffer), 0);
  return { type: "done" };
}

function failed(error: unknown): Outcome {
  if (error instanceof NoWebGl2) return { type: "no-webgl2" };
  if (error instanceof ContextLost) return { type: "lost", message: error.message };
  return {
    type: "failed",
    message: error instanceof Failure ? error.message : `The browser could not finish: ${messageOf(error)}`,
  };
}

// Held open for as long as this worker lives, which is how the command learns of a crash.
new EventSource(`${BASE}alive`);
void run()
  .catch(failed)
  .then((outcome) => post("outcome", JSON.stringify(outcome)));
