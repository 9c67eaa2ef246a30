// The entry of each of the CPU engine's threads in Node.
import { parentPort } from "node:worker_threads";
import { type BandTask, renderBand } from "../../cpu/band-renderer.ts";
import { ShaderRunner } from "../../cpu/shader-runner.ts";
import { SHADER_FILES } from "../../shader/files.ts";

const runner = new ShaderRunner(SHADER_FILES);

parentPort?.on("message", (task: BandTask) => {
  const result = renderBand(runner, task);
  parentPort?.postMessage(result, [result.buffer]);
});
