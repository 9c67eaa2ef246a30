// The worker that the command starts in a headless browser. It fetches a job, does it, posts the outcome, and fetches the next.
import { canEncodeVideo } from "mediabunny";
import { SILENT } from "../../audio/analysis.ts";
import { Failure, messageOf } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { Camera } from "../../capture/camera.ts";
import { type Clip, frameTime, type Segment } from "../../capture/clip.ts";
import { CODECS } from "../../capture/codecs.ts";
import { cpuEasel, type Easel, gpuEasel } from "../../capture/easel.ts";
import { CELLS, FlashMeter } from "../../capture/flashes.ts";
import { type Job, type Outcome, type Survey, soundFileOf } from "../../capture/job.ts";
import { pipelineFrames, recordSegment } from "../../capture/record.ts";
import { primingFramesOf } from "../../capture/segments.ts";
import type { Sink } from "../../capture/sink.ts";
import { BROWSER_CODECS, chromiumVersion } from "../../capture/video-settings.ts";
import type { Vector } from "../../math/geometry.ts";
import { ContextLost, Gpu, NoWebGl2 } from "../../render/gpu.ts";
import { Renderer } from "../../render/renderer.ts";
import { loadArtwork } from "../../render/stage/artwork.ts";
import { runPaced } from "../../render/work.ts";
import type { ReadAsset } from "../../timeline/assets.ts";
import { forgetSound, listen, writeSound } from "./soundtrack.ts";

/** The worker is named after the address of its jobs. */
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

let lastReport = -Infinity;
let framesDone = 0;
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
  const clip = { ...camera.clip, primingFrames: primingFramesOf(camera.clip) };
  let before = Promise.resolve();
  reportProgress(0);
  for (;;) {
    const asking = withSignsOfLife(post("next"));
    // The last one may fail meanwhile.
    const segment: Segment | null = JSON.parse(await Promise.race([asking, before.then(() => asking)]));
    if (!segment) return before;
    const luminances = new Uint16Array(segment.frames * CELLS);
    const { finishing } = await recordSegment(camera, clip, segment, sinkOf(segment.first), (index, own) => {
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
  const { clip } = camera;
  await pipelineFrames(
    camera,
    { first: 0, frames: clip.frames },
    (frame) => frame.readNv12(),
    (index, luminances) => {
      if (luminances) meter.add(luminances, frameTime(clip, index));
      reportProgress(index + 1);
    },
  );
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

/** The easel that has drawn a trial frame of the upcoming clip, unless that failed. */
let warmEasel: Promise<Easel | undefined> | undefined;

/** Draws a clip's first frame as if in silence, and discards it. Drivers finish compiling a shader only when it is first used. */
async function warmUp(clip: Clip): Promise<Easel> {
  const easel = gpuEasel();
  easel.use(await loadArtwork(clip.timeline, readAsset));
  const camera = new Camera({ ...clip, timeline: { ...clip.timeline, analysis: SILENT } }, easel);
  const readNv12 = (await camera.frame(0)).readNv12();
  await readNv12();
  return easel;
}

async function cameraFor(clip: Clip, onCpu: boolean | undefined): Promise<Camera> {
  const easel = onCpu ? cpuEasel() : ((warmEasel && (await withSignsOfLife(warmEasel))) ?? gpuEasel());
  easel.use(await loadArtwork(clip.timeline, readAsset));
  return new Camera(clip, { ...easel, draw: (...what) => withSignsOfLife(easel.draw(...what)) });
}

async function run(): Promise<Outcome> {
  const job: Job = await (await fetch(`${BASE}job`)).json();
  if (job.type === "listen") {
    const listening = listen(job);
    // What fails here fails again in the job that draws, and is told there.
    if (job.upcoming) warmEasel = warmUp(job.upcoming).catch(() => undefined);
    return { type: "done", analysis: await listening };
  }
  if (job.type === "sound") {
    await writeSound(job.clip, soundFileOf(job) ?? "", sinkOf(0));
    return { type: "done" };
  }
  forgetSound();
  if ("clip" in job) {
    const camera = await cameraFor(job.clip, job.onCpu);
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

async function doJobs(): Promise<never> {
  for (;;) await post("outcome", JSON.stringify(await run().catch(failed)));
}

// Held open for as long as this worker lives, which is how the command learns of a crash.
new EventSource(`${BASE}alive`);
void doJobs();
