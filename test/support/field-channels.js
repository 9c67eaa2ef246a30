import { runKernel } from "../../src/cpu/run-kernel.ts";
import { ShaderRunner } from "../../src/cpu/shader-runner.ts";
import { fieldLayout } from "../../src/passes/iterate/field.ts";
import { kernelFor } from "../../src/passes/iterate/kernel.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";

const runner = new ShaderRunner(SHADER_FILES);

/** The values of one channel of a colouring's statistic, for each pixel, from the CPU engine. */
export function channelOf(values, size, name) {
  const scene = { ...DEFAULT_SCENE, ...values };
  const kernel = kernelFor(scene, size, "picture", "doubles");
  const band = { ...size, firstRow: 0, rows: size.height };
  const field = runKernel(runner, band, kernel, { scene, size, jitter: [0, 0], use: "picture" });
  const channels = fieldLayout(scene).defines["FOR_EACH_STATISTIC_CHANNEL(X)"];
  const index = Number(new RegExp(`${name}, (\\d+)`).exec(channels)[1]);
  return Array.from(field[index >> 2].texels.filter((_, at) => at % 4 === index % 4));
}
