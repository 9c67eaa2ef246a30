import { itemAt } from "../base/lists.ts";
import { LruCache } from "../base/lru-cache.ts";
import type { Size } from "../math/geometry.ts";
import { drawHistogram, histogramKey, isEqualized, LATTICE_SIZE, latticeOf } from "../passes/histogram.ts";
import { kernelFor } from "../passes/iterate/kernel.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Uniforms } from "../shader/uniforms.ts";
import { runKernel } from "./run-kernel.ts";
import type { Band, ShaderRunner } from "./shader-runner.ts";

/** Each band of a frame needs the histograms of all of its shots. */
const histograms = new LruCache<string, Uniforms>(16);

const wholeBand = (size: Size): Band => ({ ...size, firstRow: 0, rows: size.height });

/** The uniforms of a field group's histogram, if it needs one. */
export function histogramOf(runner: ShaderRunner, scene: Scene, { width, height }: Size): Uniforms | undefined {
  if (!isEqualized(scene)) return undefined;
  const size = { width, height };
  return histograms.getOrCreate(histogramKey(scene, size), () => {
    const lattice = latticeOf(scene, size);
    const kernel = kernelFor(scene, size, "picture", "doubles");
    const field = runKernel(runner, wholeBand(LATTICE_SIZE), kernel, { ...lattice, use: "picture" });
    const outer = { texture: itemAt(field, 0), size: LATTICE_SIZE, lanes: 1 } as const;
    const histogram = drawHistogram(lattice, { outer }, (pass, uniforms) =>
      itemAt(runner.draw(pass.shader, wholeBand(pass.size), uniforms), 0),
    );
    return { histogram };
  });
}
