// The CPU engine's worker in a browser. The first message brings the GLSL files, so that a packed show need not hold
// them twice. Each later message is a `BandTask`.
import type { ShaderFiles } from "../shader/source.ts";
import { type BandTask, renderBand } from "./band-renderer.ts";
import { ShaderRunner } from "./shader-runner.ts";

function serve({ data: files }: MessageEvent<ShaderFiles>): void {
  const runner = new ShaderRunner(files);
  addEventListener("message", ({ data }: MessageEvent<BandTask>) => {
    const result = renderBand(runner, data);
    postMessage(result, { transfer: [result.buffer] });
  });
}

addEventListener("message", serve, { once: true });
