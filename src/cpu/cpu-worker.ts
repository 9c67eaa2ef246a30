import { perform, type Task } from "./band-renderer.ts";

addEventListener("message", ({ data }: MessageEvent<Task>) => {
  const answer = perform(data);
  postMessage(answer, { transfer: [answer.buffer] });
});
