import { parentPort } from "node:worker_threads";
import { perform, type Task } from "../../cpu/band-renderer.ts";

parentPort?.on("message", (task: Task) => {
  const answer = perform(task);
  parentPort?.postMessage(answer, [answer.buffer]);
});
