// The entry of each of the CPU engine's threads in Node.
import { parentPort } from "node:worker_threads";
import { perform, type Task } from "../../cpu/band-renderer.ts";
import { Processor } from "../../cpu/processor.ts";
import { SHADER_FILES } from "../../shader/files.ts";

const processor = new Processor(SHADER_FILES);

parentPort?.on("message", (task: Task) => {
  const answer = perform(processor, task);
  parentPort?.postMessage(answer, [answer.buffer]);
});
