// The first message brings the shaders' files, so that a packed show need not hold them twice. Each later one is a task.
import type { ShaderFiles } from "../shader/source.ts";
import { perform, type Task } from "./band-renderer.ts";
import { Processor } from "./processor.ts";

function serve({ data: files }: MessageEvent<ShaderFiles>): void {
  const processor = new Processor(files);
  addEventListener("message", ({ data }: MessageEvent<Task>) => {
    const answer = perform(processor, data);
    postMessage(answer, { transfer: [answer.buffer] });
  });
}

addEventListener("message", serve, { once: true });
