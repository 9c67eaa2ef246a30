import type { Size } from "../math/geometry.ts";
import { distanceShare } from "../passes/iterate/field.ts";
import { effectSets, NO_EFFECTS } from "../passes/post.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { coveringScenes } from "../passes/shader-variants.ts";
import { zoomImageOf } from "../passes/zoom/zoom-image.ts";
import { DEFAULT_SCENE, type Scene } from "../scene/parameters.ts";
import { deepFamily } from "../scene/precision.ts";
import { DEFAULT_TITLE } from "../scene/title.ts";
import { flattenShots } from "../timeline/evaluate/scopes.ts";
import { stillOf, type Timeline } from "../timeline/model/timeline.ts";
import { logPixelStep } from "../values/camera.ts";
import type { Gpu } from "./gl/gpu.ts";
import { Target } from "./gl/target.ts";
import type { Work } from "./gl/work.ts";
import { drawPass, type Output } from "./iterate/deferred-pass.ts";
import { isSlow } from "./iterate/iterate-pass.ts";
import { Renderer } from "./renderer.ts";
import { liveTaps } from "./zoom-cache/resampler.ts";

/** See texture-sides.ts. */
const SIZE = { width: 22, height: 14 };
/** A zoom image with many samples to a pixel is shaded by another program. */
const SHRUNK_SIZE = { width: 6, height: 3 };

/** As cheap as it can be with the programs that it has in a picture of this size. */
function standIn(scene: Scene, size: Size): Scene {
  if (!deepFamily(scene, size, "floats")) return scene;
  return { ...scene, center: [0, 0], zoom: 1e30, iterations: 50, depthContrast: distanceShare(scene) > 0 ? 1 : 0 };
}

/** Draws once, off the screen, with each program that a show will need: many drivers finish compiling only at the first draw. */
export class ShaderWarmUp {
  readonly #renderer: Renderer;
  readonly #outputs: readonly (readonly [Output, Target])[];
  readonly #done = new Set<string>();

  constructor(gpu: Gpu) {
    const { RGBA8, RGBA16F } = gpu.gl;
    this.#renderer = new Renderer(gpu, { sharpens: true });
    this.#outputs = (
      [
        ["rgba", RGBA8],
        ["values", RGBA16F],
        ["light", RGBA16F],
      ] as const
    ).map(([output, format]) => [output, new Target(gpu, format).shape(SIZE)]);
  }

  *of(timeline: Timeline, size: Size): Work {
    const shots = flattenShots(timeline);
    const withEffects = [[], ...shots.flatMap(effectSets)].map((effects) => ({
      ...DEFAULT_SCENE,
      ...Object.fromEntries([...effects, "fade"].map((name) => [name, 0.5])),
    }));
    for (const scene of [...shots.flatMap(coveringScenes), ...withEffects]) yield* this.#scene(standIn(scene, size));
    yield* this.#stage();
  }

  *#scene(scene: Scene): Work {
    const renderer = this.#renderer;
    const shaders = renderer.shadersOf(scene, SIZE);
    if (!this.#isNew(shaders)) return;
    while (!renderer.gpu.hasCompiled(shaders)) yield "answer";
    const outer = isSlow(scene, SIZE) && zoomImageOf(scene, scene.center, SIZE, logPixelStep(scene, SIZE));
    const sources = outer ? { outer, blend: 0, taps: liveTaps(renderer.gpu) } : undefined;
    const bare = { ...scene, ...NO_EFFECTS };
    for (const each of [bare, scene])
      for (const size of sources ? [SIZE, SHRUNK_SIZE] : [SIZE]) {
        const picture = yield* renderer.expose({ scene: each, size, samples: sources ? 1 : 4, sources });
        for (const [output, target] of this.#outputs) drawPass(renderer.gpu, picture, output, target);
      }
    yield "slice";
  }

  *#stage(): Work {
    if (!this.#isNew("stage")) return;
    const side = { shotTimeline: stillOf(DEFAULT_SCENE), time: 0, scene: DEFAULT_SCENE };
    const plan = (): RenderRequest => ({ scene: side.scene, size: SIZE, samples: 1 });
    for (const type of [undefined, "crossfade", "wipe"] as const)
      for (const titles of [[], [{ ...DEFAULT_TITLE, text: "A", align: "center", weight: 400 } as const]]) {
        const picture = yield* this.#renderer.frame(
          { ...side, titles, leaving: type && { ...side, type, progress: 0.5 } },
          SIZE,
          plan,
        );
        for (const [output, target] of this.#outputs.slice(0, 1)) drawPass(this.#renderer.gpu, picture, output, target);
        yield "slice";
      }
  }

  #isNew(what: unknown): boolean {
    const key = JSON.stringify(what);
    return !this.#done.has(key) && Boolean(this.#done.add(key));
  }
}
