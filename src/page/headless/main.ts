// The worker that the command starts in a headless browser. It fetches one job, does it, and posts the outcome.
import { canEncodeVideo } from "mediabunny";
import { analyse } from "../../audio/analysis.ts";
import type { Sound } from "../../audio/sound.ts";
import { Failure, messageOf } from "../../base/failure.ts";
import { carriesSound } from "../../capture/clip.ts";
import { cpuEasel, gpuEasel } from "../../capture/easel.ts";
import type { Job, Outcome, Survey } from "../../capture/job.ts";
import { film, record } from "../../capture/record.ts";
import type { Sink } from "../../capture/sink.ts";
import { chromiumVersion, VIDEO_CODECS } from "../../capture/video-settings.ts";
import { Gpu, NoWebGl2 } from "../../render/gpu.ts";
import { Renderer } from "../../render/renderer.ts";
import { loadArtwork } from "../../render/stage/artwork.ts";
import { runPaced } from "../../render/work.ts";
import type { ReadAsset } from "../../timeline/assets.ts";
import type { Decoded } from "./page.ts";

/** The worker is named after the address of its job. */
const BASE = self.name;
const PROGRESS_MILLISECONDS = 200;

async function post(route: string, body?: BodyInit): Promise<void> {
  const response = await fetch(BASE + route, { method: "POST", body: body ?? null });
  const reply = await response.text();
  if (!response.ok) throw new Failure(reply);
}

const sink: Sink = {
  write: (bytes, position) => post(`write?position=${position}`, bytes),
  writeFrame: (frame, image) => post(`frame?index=${frame}`, image),
};

const readAsset: ReadAsset = async ({ path }) =>
  new Uint8Array(await (await fetch(`${BASE}asset?${new URLSearchParams({ path })}`)).arrayBuffer());

let lastReport = -Infinity;
function reportProgress(frames: number): void {
  if (performance.now() - lastReport < PROGRESS_MILLISECONDS) return;
  lastReport = performance.now();
  void post(`progress?frames=${frames}`);
}

async function survey(gpu: Gpu): Promise<Survey> {
  const codecs: Record<string, boolean> = {};
  for (const [format, { codec, label }] of Object.entries(VIDEO_CODECS))
    codecs[`${label} (.${format})`] = await canEncodeVideo(codec);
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
  if ("clip" in job) {
    const [easel, { audio }] = [job.onCpu ? cpuEasel() : gpuEasel(), job.clip.timeline];
    easel.use(await loadArtwork(job.clip.timeline, readAsset));
    if (job.type === "flashes")
      return { type: "done", flashes: await film(job.clip, easel, (_, index) => reportProgress(index + 1)) };
    const sound = audio && carriesSound(job.clip) ? await soundFromPage(audio.file) : undefined;
    return { type: "done", flashes: await record({ ...job.clip, sound }, easel, sink, reportProgress) };
  }
  const gpu = new Gpu(new OffscreenCanvas(1, 1));
  if (job.type === "survey") return { type: "done", survey: await survey(gpu) };
  const values = await runPaced(new Renderer(gpu).measure(job.scene, job.size, job.kind), gpu);
  await sink.write(new Uint8Array(values.buffer), 0);
  return { type: "done" };
}

function failed(error: unknown): Outcome {
  if (error instanceof NoWebGl2) return { type: "no-webgl2" };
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
