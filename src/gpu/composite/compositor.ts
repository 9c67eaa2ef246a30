import { type Size, sameSize, type Tile } from "../../math/geometry.ts";
import { COMPOSITE_FILE, compositeShader } from "../../passes/composite.ts";
import { withOutput } from "../../passes/output.ts";
import { withTitles } from "../../passes/post.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import type { ShownTitle } from "../../scene/title.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import { isJoin, type PictureTree, topLeafOf } from "../../timeline/model/picture-tree.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, type Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import { type DeferredPass, drawPass, type OnSamples } from "../iterate/deferred-pass.ts";
import { TitleTexture } from "./title-texture.ts";
import { WIPE_SHADERS, Wipe } from "./wipe.ts";

/** A leaf of the tree that the compositor draws. */
export interface CompositedShot {
  readonly request: RenderRequest;
  /** For a tile under a wipe: the texture of the wipe's front, which depends on the whole picture. */
  readonly wipeFront?: Uniforms[string] | undefined;
  /** Renders the shot. The deferred pass need only stay valid until another shot is rendered. */
  render(onSamples?: OnSamples): Work<DeferredPass>;
}

/** The textures of one join. */
interface JoinTargets {
  readonly under: Target;
  readonly over: Target;
  readonly wipe: Wipe;
}

/** The programs that a timeline's transitions and titles need. The list is empty if the timeline has neither. */
export function compositorShaders(timeline: Timeline): Shader[] {
  const scopes = allScopes(timeline);
  const shots = scopes.flatMap((scope) => scope.shots);
  const used = new Set(shots.flatMap(({ transition, second }) => [transition.type, second && "crossfade"]));
  const blends = (["crossfade", "wipe"] as const).filter((type) => used.has(type));
  const plain = blends.map((type) => compositeShader(type, false));
  const hasTitles = scopes.some(({ titles }) => titles.length > 0);
  const titled = hasTitles ? [undefined, ...blends].map((type) => compositeShader(type, true)) : [];
  return [
    ...[...plain, ...titled].map((shader) => withOutput(shader, "rgba")),
    ...(used.has("wipe") ? WIPE_SHADERS : []),
  ];
}

/** Joins any number of pictures as their tree says, and lays titles over the result. */
export class Compositor {
  readonly #gpu: Gpu;
  readonly #titles: TitleTexture;
  /**
   * The targets for each depth in the tree. Joins at one depth share them, so memory grows with the depth and not with
   * the number of shots.
   */
  readonly #targets: JoinTargets[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#titles = new TitleTexture(gpu);
  }

  /** Renders the shots from the bottom up. `onSamples` gets the whole picture each time that the top shot gains samples. */
  *render(tree: PictureTree<CompositedShot>, onSamples?: OnSamples, depth = 0): Work<DeferredPass> {
    if (!isJoin(tree)) return yield* tree.render(onSamples);
    const targets = this.#targetsAt(depth);
    const { type, progress } = tree.blend;

    const under = yield* this.render(tree.under, undefined, depth + 1);
    drawPass(this.#gpu, under, "srgb", targets.under.resize(under.size));
    // A wipe follows the escape counts of the topmost shot beneath it. That shot was rendered last, so its field is intact.
    const { request, wipeFront } = topLeafOf(tree.under);
    const wipe = type === "wipe" && {
      ...targets.wipe.uniformsFor(request, under, progress),
      ...(wipeFront && { front: wipeFront }),
    };
    const uniforms = { ...wipe, progress, under: targets.under.texture };

    const joined = (over: DeferredPass): DeferredPass =>
      this.#composite(over, targets, compositeShader(type, false), uniforms);
    const onJoined: OnSamples | undefined = onSamples && ((soFar, samples) => onSamples(joined(soFar), samples));
    return joined(yield* this.render(tree.over, onJoined, depth + 1));
  }

  /** Lays titles over a picture. They are drawn at `fullSize`, to which a smaller picture is enlarged. */
  withTitles(
    pass: DeferredPass,
    titles: readonly ShownTitle[],
    assets: TitleAssets,
    fullSize: Size,
    tile?: Tile,
  ): DeferredPass {
    if (titles.length === 0) return pass;
    const titleUniforms = this.#titles.uniformsFor(titles, fullSize, assets, tile);
    const size = tile ? pass.size : fullSize;
    // The post pass and the composite pass can each draw the titles themselves, which saves a pass.
    const titledPost = sameSize(pass.size, size) && withTitles(pass.shader);
    if (titledPost) return { size, shader: titledPost, uniforms: { ...pass.uniforms, ...titleUniforms } };
    const isComposite = pass.shader.files[0] === COMPOSITE_FILE;
    const { shader, uniforms } = isComposite
      ? pass
      : this.#composite(pass, this.#targetsAt(0), compositeShader(undefined, false));
    return {
      size,
      shader: { ...shader, defines: { ...shader.defines, TITLES: true } },
      uniforms: { ...uniforms, ...titleUniforms, size: [size.width, size.height] },
    };
  }

  /** Draws a picture into a texture, and gives the composite pass that reads it as `over`. */
  #composite(over: DeferredPass, targets: JoinTargets, shader: Shader, uniforms: Uniforms = {}): DeferredPass {
    const { size, counts } = over;
    drawPass(this.#gpu, over, "srgb", targets.over.resize(size));
    return {
      size,
      counts,
      shader,
      uniforms: { ...uniforms, size: [size.width, size.height], over: targets.over.texture },
    };
  }

  #targetsAt(depth: number): JoinTargets {
    const gpu = this.#gpu;
    this.#targets[depth] ??= { under: filteredTarget(gpu), over: filteredTarget(gpu), wipe: new Wipe(gpu) };
    return this.#targets[depth];
  }
}
