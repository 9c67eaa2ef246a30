import type { Output } from "../passes/output.ts";
import type { FrameRequest, RenderRequest } from "../passes/render-request.ts";
import type { Shader } from "../shader/source.ts";
import { joinsOf, leavesOf, mapLeaves, type PictureTree, topLeafOf } from "../timeline/model/picture-tree.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { NO_TITLE_ASSETS, type TitleAssets } from "../titles/assets.ts";
import { type CompositedShot, Compositor, compositorShaders } from "./composite/compositor.ts";
import type { Gpu } from "./gl/gpu.ts";
import type { Work } from "./gl/work.ts";
import type { DeferredPass, OnSamples } from "./iterate/deferred-pass.ts";
import { ShotRenderer, type ShotRendererOptions, zoomImagesOf } from "./shot-renderer.ts";
import { TileOverview, type WholePictureTextures } from "./tile-overview.ts";

/** Renders whole frames: each shot, then the joins between them, then the titles. */
export class Renderer {
  readonly gpu: Gpu;
  readonly shots: ShotRenderer;
  #titleAssets: TitleAssets = NO_TITLE_ASSETS;
  readonly #compositor: Compositor;
  /** The overviews for tiled rendering, by the shot's place in the frame, from the top down. */
  readonly #overviews: TileOverview[] = [];

  constructor(gpu: Gpu, options: ShotRendererOptions = {}) {
    this.gpu = gpu;
    this.shots = new ShotRenderer(gpu, options);
    this.#compositor = new Compositor(gpu);
  }

  get titleAssets(): TitleAssets {
    return this.#titleAssets;
  }

  set titleAssets(assets: TitleAssets) {
    this.#titleAssets = assets;
    this.gpu.trapTextures.assets = assets;
  }

  /** Compiles every program that a timeline needs while it plays, so that nothing stalls in mid-show. */
  prepare(timeline: Timeline): void {
    const shaders = this.timelineShaders(timeline);
    // Every compile is started before any is waited for, so that a driver may compile several at once.
    this.gpu.startCompiling(shaders);
    for (const shader of shaders) this.gpu.program(shader);
  }

  /** Every program that a timeline needs while it plays. The list may have duplicates. */
  timelineShaders(timeline: Timeline): Shader[] {
    const compositing = compositorShaders(timeline);
    const outputs: Output[] = compositing.length > 0 ? ["rgba", "srgb"] : ["rgba"];
    return [...this.shots.timelineShaders(timeline, outputs), ...compositing];
  }

  /** Issues all but the frame's last pass. `onSamples` gets the frame so far each time that its top shot gains samples. */
  *frame({ shots, titles, size }: FrameRequest, onSamples?: OnSamples): Work<DeferredPass> {
    const { tile } = topLeafOf(shots);
    const withTitles = (pass: DeferredPass): DeferredPass =>
      this.#compositor.withTitles(pass, titles, this.#titleAssets, size, tile);
    const onTitled: OnSamples | undefined = onSamples && ((soFar, samples) => onSamples(withTitles(soFar), samples));
    return withTitles(yield* this.#compositor.render(yield* this.#prepareShots(shots), onTitled));
  }

  /** Gives each shot what it needs to know of the rest of the frame. */
  *#prepareShots(shots: PictureTree<RenderRequest>): Work<PictureTree<CompositedShot>> {
    const wipes = joinsOf(shots).filter(({ blend }) => blend.type === "wipe");
    const wipeProgress = new Map(wipes.map(({ under, blend }) => [topLeafOf(under), blend.progress]));
    const requests = leavesOf(shots);
    const zoomImages = requests.flatMap(zoomImagesOf);

    const wholeTextures = new Map<RenderRequest, WholePictureTextures>();
    for (const [index, request] of requests.entries()) {
      if (!request.tile) continue;
      this.#overviews[index] ??= new TileOverview(this.gpu);
      const wipe = wipeProgress.get(request);
      const whole = { ...request, drawsHiddenRows: wipe !== undefined };
      wholeTextures.set(request, yield* this.#overviews[index].texturesFor(whole, wipe));
    }

    return mapLeaves(shots, (planned): CompositedShot => {
      const request = { ...planned, drawsHiddenRows: wipeProgress.has(planned) };
      const { glow: wholeGlow, wipeFront } = wholeTextures.get(planned) ?? {};
      return {
        request,
        wipeFront,
        render: (onSamples) => this.shots.render(request, { onSamples, zoomImages, wholeGlow }),
      };
    });
  }
}
