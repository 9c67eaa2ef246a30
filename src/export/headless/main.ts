// The worker that the command starts in a headless browser. It fetches a job, does it, posts the outcome, and fetches the next.
import { canEncodeVideo } from "mediabunny";
import { SILENT_ANALYSIS } from "../../audio/analysis.ts";
import { Failure, messageOf } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { ContextLost, Gpu, NoWebGl2 } from "../../gpu/gl/gpu.ts";
import { runPaced } from "../../gpu/gl/work.ts";
import { Renderer } from "../../gpu/renderer.ts";
import type { Vector } from "../../math/geometry.ts";
import type { ReadAsset } from "../../timeline/format/assets.ts";
import { loadTitleAssets } from "../../titles/assets.ts";
import { type Clip, frameTime, type Segment } from "../plan/clip.ts";
import { CODECS } from "../plan/codecs.ts";
import { CELLS, FlashMeter } from "../plan/flashes.ts";
import { type Job, type Outcome, type Survey, soundFileOf } from "../plan/job.ts";
import { primingFramesOf } from "../plan/segments.ts";
import type { Sink } from "../plan/sink.ts";
import { BROWSER_CODECS, chromiumVersion } from "../plan/video-settings.ts";
import { ClipRenderer } from "../record/clip-renderer.ts";
import { cpuOfflineRenderer, gpuOfflineRenderer, type OfflineRenderer } from "../record/offline-renderer.ts";
import { pipelineFrames, recordSegment } from "../record/record.ts";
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
async function recordSegments(camera: ClipRenderer): Promise<void> {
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

async function findFlashes(camera: ClipRenderer): Promise<Vector[]> {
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

/** The offline renderer that has drawn a trial frame of the upcoming clip, unless that failed. */
let warmOfflineRenderer: Promise<OfflineRenderer | undefined> | undefined;

/** Draws a clip's first frame as if in silence, and discards it. Drivers finish compiling a shader only when it is first used. */
async function warmUp(clip: Clip): Promise<OfflineRenderer> {
  const offlineRenderer = gpuOfflineRenderer();
  offlineRenderer.use(await loadTitleAssets(clip.timeline, readAsset));
  const camera = new ClipRenderer(
    { ...clip, timeline: { ...clip.timeline, analysis: SILENT_ANALYSIS } },
    offlineRenderer,
  );
  const readNv12 = (await camera.frame(0)).readNv12();
  await readNv12();
  return offlineRenderer;
}

async function cameraFor(clip: Clip, onCpu: boolean | undefined): Promise<ClipRenderer> {
  const offlineRenderer = onCpu
    ? cpuOfflineRenderer()
    : ((warmOfflineRenderer && (await withSignsOfLife(warmOfflineRenderer))) ?? gpuOfflineRenderer());
  offlineRenderer.use(await loadTitleAssets(clip.timeline, readAsset));
  return new ClipRenderer(clip, {
    ...offlineRenderer,
    draw: (...what) => withSignsOfLife(offlineRenderer.draw(...what)),
  });
}

async function run(): Promise<Outcome> {
  const job: Job = await (await fetch(`${BASE}job`)).json();
  if (job.type === "listen") {
    const listening = listen(job);
    // What fails here fails again in the job that draws, and is told there.
    if (job.upcoming) warmOfflineRenderer = warmUp(job.upcoming).catch(() => undefined);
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
