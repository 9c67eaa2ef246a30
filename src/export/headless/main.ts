// The Web Worker of the command's headless browser. It fetches each task, runs it, and posts the outcome.

import { canEncodeVideo } from "mediabunny";
import { Failure, messageOf, serialiseFailure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { setKnownFaults } from "../../gpu/gl/fast-paths.ts";
import { Gpu } from "../../gpu/gl/gpu.ts";
import { runPaced } from "../../gpu/gl/work.ts";
import { ShotRenderer } from "../../gpu/shot-renderer.ts";
import { paletteOfPixels, samplePicture } from "../../import/picture-palette.ts";
import { ALL_ANSWERS } from "../../self-test/all-answers.ts";
import { allCases } from "../../self-test/cases.ts";
import { runSelfTest } from "../../self-test/run.ts";
import { chromiumVersion } from "../encode/video-settings.ts";
import { CODECS, type Codec } from "../plan/codecs.ts";
import { checkMedia } from "./check.ts";
import { commandSink, connect, fetchTask, postOutcome, readAsset } from "./client.ts";
import { runDrawTask, warmUpShaders } from "./draw.ts";
import { type Capabilities, type SentTask, soundFileOf, type TaskOutcome, type TaskResult } from "./protocol.ts";
import { analyseSound, releaseSound, writeSound } from "./soundtrack.ts";

async function withGpu<T>(use: (gpu: Gpu) => Promise<T>): Promise<T> {
  const gpu = new Gpu(new OffscreenCanvas(1, 1));
  return use(gpu).finally(() => gpu.dispose());
}

async function capabilitiesOf(gpu: Gpu): Promise<Capabilities> {
  const codecs: Codec[] = [];
  for (const codec of keysOf(CODECS)) {
    const facts = CODECS[codec];
    if (facts.encodedBy === "browser" && (await canEncodeVideo(facts.name))) codecs.push(codec);
  }
  const browser = `Chromium ${chromiumVersion() ?? "unknown"}`;
  return { browser, renderer: gpu.name, isSoftware: gpu.isSoftware, codecs };
}

async function run(task: SentTask): Promise<TaskResult> {
  setKnownFaults(task.faults);
  if (soundFileOf(task) === undefined) releaseSound();
  switch (task.type) {
    case "analyse": {
      const analysing = analyseSound(task);
      if (task.upcoming) warmUpShaders(task.upcoming);
      return { analysis: await analysing };
    }
    case "sound":
      await writeSound(task.clip, soundFileOf(task) ?? "", commandSink());
      return {};
    case "segments":
    case "flashes":
      return runDrawTask(task);
    case "data": {
      const { scene, size, kind } = task;
      const values = await withGpu(async (gpu) => runPaced(new ShotRenderer(gpu).measure(scene, size, kind), gpu));
      await commandSink().write(new Uint8Array(values.buffer), 0);
      return {};
    }
    case "check":
      return { findings: await checkMedia(task.timeline) };
    case "palette": {
      const picture = new Blob([await readAsset({ kind: "image", path: task.file })]);
      return { palette: paletteOfPixels(await samplePicture(picture, task.file)) };
    }
    case "capabilities":
      return { capabilities: await withGpu(capabilitiesOf) };
    case "self-test":
      return { selfTest: await runSelfTest(new OffscreenCanvas(1, 1), allCases(), ALL_ANSWERS) };
  }
}

async function runNextTask(): Promise<TaskOutcome> {
  try {
    return { result: await run(await fetchTask()) };
  } catch (error) {
    if (error instanceof Failure) return { failure: serialiseFailure(error) };
    return { failure: { reason: `The browser could not finish: ${messageOf(error)}` } };
  }
}

async function runTasks(): Promise<never> {
  for (;;) await postOutcome(await runNextTask());
}

connect();
void runTasks();
