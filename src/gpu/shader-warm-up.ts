import { keysOf } from "../base/lists.ts";
import type { Size } from "../math/geometry.ts";
import { distanceShare } from "../passes/iterate/field.ts";
import type { Output } from "../passes/output.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { coveringScenes, effectSets } from "../passes/shader-variants.ts";
import { zoomImageOf } from "../passes/zoom/zoom-image.ts";
import { effectsOff } from "../scene/features.ts";
import { DEFAULT_SCENE, type Scene } from "../scene/parameters.ts";
import { deepFamily } from "../scene/precision.ts";
import { DEFAULT_TITLE } from "../scene/title.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { logPixelStep } from "../values/camera.ts";
import type { Gpu } from "./gl/gpu.ts";
import { Target } from "./gl/target.ts";
import type { Work } from "./gl/work.ts";
import { drawPass } from "./iterate/deferred-pass.ts";
import { needsManyDraws } from "./iterate/iterate-pass.ts";
import { realTimeSamples } from "./real-time-samples.ts";
import { Renderer } from "./renderer.ts";
import { liveTaps } from "./zoom-cache/resampler.ts";

/** The size of a warm-up draw. No side is a power of two: see src/shader/texture-sides.ts. */
export const WARM_UP_SIZE = { width: 22, height: 14 };
/** A frame this small has many of a zoom image's samples in each pixel, and so is shaded by another program. */
const SHRUNK_SIZE = { width: 6, height: 3 };

/** A scene that is cheap to draw, and needs the same programs as the given scene does in a picture of this size. */
function cheapEquivalent(scene: Scene, size: Size): Scene {
  if (!deepFamily(scene, size, "floats")) return scene;
  const depthContrast = distanceShare(scene) > 0 ? 1 : 0;
  return { ...scene, center: [0, 0], zoom: 1e30, iterations: 50, depthContrast, depthOffset: 0 };
}

/**
 * Draws once, off the screen, with each program that a timeline will need, since many drivers finish compiling only at the
 * first draw. It never blocks, so a live set runs it between its frames.
 */
export class ShaderWarmUp {
  readonly #renderer: Renderer;
  readonly #targets: Readonly<Record<Extract<Output, "rgba" | "srgb" | "linear">, Target>>;
  /** The lists of programs that have been drawn with, as JSON. */
  readonly #warmed = new Set<string>();
  #hasWarmedCompositor = false;

  constructor(gpu: Gpu) {
    const target = (format: GLenum): Target => new Target(gpu, format).resize(WARM_UP_SIZE);
    this.#renderer = new Renderer(gpu, { sharpens: true });
    this.#targets = { rgba: target(gpu.gl.RGBA8), srgb: target(gpu.gl.RGBA16F), linear: target(gpu.gl.RGBA16F) };
  }

  /** Warms up every program that a timeline needs at this size, except those that an earlier call has warmed up. */
  *of(timeline: Timeline, size: Size): Work {
    // A live set can fade any timeline out, so the post pass is always among the programs.
    const withEffects = [[], ...effectSets(timeline)].map((effects) => ({
      ...DEFAULT_SCENE,
      ...Object.fromEntries(effects.map(({ name }) => [name, 0.5])),
      fade: 0.5,
    }));
    // Trails, too, may be turned on over any timeline.
    for (const scene of [...coveringScenes(timeline), ...withEffects, { ...DEFAULT_SCENE, trails: 1 }])
      yield* this.#warmScene(cheapEquivalent(scene, size));
    yield* this.#warmCompositor();
  }

  *#warmScene(scene: Scene): Work {
    const { gpu, shots } = this.#renderer;
    const shaders = shots.sceneShaders(scene, WARM_UP_SIZE);
    const key = JSON.stringify(shaders);
    if (this.#warmed.has(key)) return;
    this.#warmed.add(key);
    while (!gpu.pollCompilation(shaders)) yield "poll";

    const outer =
      needsManyDraws(scene, WARM_UP_SIZE) &&
      zoomImageOf(scene, scene.center, WARM_UP_SIZE, logPixelStep(scene, WARM_UP_SIZE));
    const sources = outer ? { outer, blend: 0, taps: liveTaps(gpu) } : undefined;
    const withoutEffects = { ...scene, ...effectsOff(() => true) };
    for (const each of [withoutEffects, scene])
      for (const size of sources ? [WARM_UP_SIZE, SHRUNK_SIZE] : [WARM_UP_SIZE]) {
        const pass = yield* shots.render({
          scene: each,
          size,
          samples: sources ? 1 : realTimeSamples(gpu, each),
          sources,
        });
        for (const output of keysOf(this.#targets)) drawPass(gpu, pass, output, this.#targets[output]);
      }
    yield "slice";
  }

  *#warmCompositor(): Work {
    if (this.#hasWarmedCompositor) return;
    this.#hasWarmedCompositor = true;
    const shot = (): RenderRequest => ({ scene: DEFAULT_SCENE, size: WARM_UP_SIZE, samples: 1 });
    const joins = (["crossfade", "wipe"] as const).map((type) => ({
      under: shot(),
      over: shot(),
      blend: { type, progress: 0.5 },
    }));
    const title = { ...DEFAULT_TITLE, text: "A", align: "center", weight: 400 } as const;
    for (const shots of [shot(), ...joins])
      for (const titles of [[], [title]]) {
        const pass = yield* this.#renderer.frame({ shots, titles, size: WARM_UP_SIZE });
        drawPass(this.#renderer.gpu, pass, "rgba", this.#targets.rgba);
        yield "slice";
      }
  }
}
