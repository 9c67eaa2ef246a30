import type { Size, Span, Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { samplePattern } from "../../passes/iterate/sample-pattern.ts";
import { atmosphereUniforms } from "../../passes/landscape/atmosphere.ts";
import { type GroundScene, type ViewLattice, viewLatticeOf, viewMapOf } from "../../passes/landscape/ground-map.ts";
import {
  cameraUniforms,
  FIRST_SHADOW_SCAN,
  RESAMPLED_COLOR,
  reliefShader,
  SHADOW_SCAN,
  SKY,
  SKYLINE_BRANCHES,
  SKYLINE_LEAVES,
  VIEW,
  withLight,
} from "../../passes/landscape/shaders.ts";
import { MEAN_SHADER } from "../../passes/output.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { horizonOf, isLandscape, landscapeCamera } from "../../values/landscape.ts";
import type { Gpu } from "../gl/gpu.ts";
import { addToRunningMean } from "../gl/running-mean.ts";
import { filteredTarget, Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { DeferredPass, OnSamples } from "../iterate/deferred-pass.ts";
import { needsManyDraws } from "../iterate/iterate-pass.ts";
import type { ZoomCache } from "../zoom-cache/zoom-cache.ts";
import { type FlatPasses, type GroundSource, iteratedGround, resampledGround } from "./ground-source.ts";
import { ShadowMap } from "./shadow-map.ts";

/** The rays that glsl/landscape/view.glsl casts for a pixel in one draw. */
const RAYS_PER_DRAW = 4;
/** The samples of a pixel that one view map holds. Fewer would blur it, and more are taken from further maps. */
const SAMPLES_PER_MAP = { least: 2, most: 16 };
/** A larger view map is drawn in strips of columns, which bounds its memory. */
const MAX_STRIP_TEXELS = 2 ** 22;
const SKYLINE_LEVELS = 5;

/** One view map, and the rays that are cast into it. */
interface Round {
  readonly scene: Scene;
  readonly source: GroundSource;
  readonly lattice: ViewLattice;
  readonly jitter: Vector;
  /** The rays' offsets from their pixel's centre. */
  readonly offsets: readonly Vector[];
  readonly raysBefore: number;
  /** The target's rows that are wholly above the horizon. */
  readonly skyRows: number;
  readonly uniforms: Uniforms;
}

/** Strips of one width that cover some columns, so that they all use the same textures. */
function stripsOf({ columns: [first, count], rows }: ViewLattice, maxSide: number): Span[] {
  const strips = Math.ceil(count / Math.min(MAX_STRIP_TEXELS / rows[1], maxSide / 2));
  const width = 2 * Math.ceil(count / strips / 2);
  return Array.from({ length: strips }, (_, strip) => [first + strip * width, width]);
}

/** Drapes a shot's picture over the relief of its field, and draws that in perspective. See docs/landscapes.md. */
export class LandscapePass {
  readonly #gpu: Gpu;
  readonly #flat: FlatPasses;
  readonly #zoomImages: ZoomCache;
  readonly #shadows: ShadowMap;
  readonly #relief: Target;
  readonly #lit: Target;
  readonly #skylines: readonly Target[];
  /** Half floats can be filtered, and full floats suit a long running mean. */
  readonly #means: Readonly<Record<"half" | "full", Target>>;

  constructor(gpu: Gpu, flat: FlatPasses, zoomImages: ZoomCache) {
    const { RGBA32F } = gpu.gl;
    this.#gpu = gpu;
    this.#flat = flat;
    this.#zoomImages = zoomImages;
    this.#shadows = new ShadowMap(gpu);
    this.#relief = new Target(gpu, RGBA32F);
    this.#lit = filteredTarget(gpu);
    this.#skylines = Array.from({ length: SKYLINE_LEVELS }, () => new Target(gpu, RGBA32F));
    this.#means = {
      half: filteredTarget(gpu),
      full: gpu.blendsFloats ? new Target(gpu, RGBA32F) : filteredTarget(gpu),
    };
  }

  /** The programs that a landscape needs. */
  sceneShaders(scene: Scene, size: Size): Shader[] {
    const ground: GroundScene = { ...scene, groundMap: "zoom image" };
    const { shaders, lanes, lastPass } = this.#flat.shaders(ground, size);
    const iterated = [...shaders, reliefShader(lanes, false), withLight(lastPass)];
    const resampled = needsManyDraws(scene, size)
      ? [...this.#zoomImages.sceneShaders(ground, size), reliefShader(lanes, true), withLight(RESAMPLED_COLOR)]
      : [];
    return [...iterated, ...resampled, SKYLINE_LEAVES, SKYLINE_BRANCHES, FIRST_SHADOW_SCAN, SHADOW_SCAN, SKY, VIEW];
  }

  /** Renders a request without its effects. Its zoom images must be ready. */
  *draw(request: RenderRequest, onSamples?: OnSamples): Work<DeferredPass> {
    const { size, samples, subframes, sources, tile } = request;
    const rounds = subframes?.length ?? Math.ceil(samples / SAMPLES_PER_MAP.most);
    const samplesPerMap = Math.max(samples / rounds, SAMPLES_PER_MAP.least);
    const raysPerMap = RAYS_PER_DRAW * Math.ceil(samplesPerMap / RAYS_PER_DRAW);
    const offsets = samplePattern(rounds * raysPerMap);
    const mean = this.#means[offsets.length > RAYS_PER_DRAW ? "full" : "half"].resize(tile?.size ?? size);
    const pass: DeferredPass = {
      size: mean.size,
      shader: MEAN_SHADER,
      uniforms: { meanLight: mean.texture },
      counts: { field: { size: mean.size, lanes: 1, target: mean }, channel: 3 },
      linearTarget: mean === this.#means.half ? mean : undefined,
    };

    for (const [index, jitter] of samplePattern(rounds).entries()) {
      if (index > 0) onSamples?.(pass, Math.floor((index * samples) / rounds));
      // The shutter may be open at the moment when a flat picture turns into a landscape.
      const subframe = subframes?.[index];
      const scene = subframe && isLandscape(subframe) ? subframe : request.scene;
      const [left, top] = tile?.corner ?? [0, 0];
      const skyRows = clamp(
        Math.floor(((1 - horizonOf(landscapeCamera(scene))) * size.height) / 2) - top,
        0,
        mean.size.height,
      );
      const raysBefore = index * raysPerMap;
      const source = sources
        ? resampledGround(this.#gpu, this.#zoomImages, scene, size, sources)
        : iteratedGround(this.#gpu, this.#flat, scene, size);
      const round: Round = {
        scene,
        source,
        lattice: viewLatticeOf(scene, size, tile, samplesPerMap, this.#gpu.maxSide),
        jitter,
        offsets: offsets.slice(raysBefore, raysBefore + raysPerMap),
        raysBefore,
        skyRows,
        uniforms: {
          ...cameraUniforms(scene),
          ...atmosphereUniforms(scene),
          screenCorner: [(2 * left - size.width) / size.height, 1 - (2 * top) / size.height],
          screenStep: 2 / size.height,
          ...(yield* this.#shadows.uniformsFor(scene, size, source)),
        },
      };
      addToRunningMean(this.#gpu, raysBefore, raysPerMap, () =>
        this.#gpu.draw(this.#gpu.program(SKY), mean, round.uniforms, [0, skyRows]),
      );
      if (skyRows === mean.size.height) continue;
      for (const [strip, columns] of stripsOf(round.lattice, this.#gpu.maxSide).entries()) {
        if (index + strip > 0) yield "slice";
        const maps = yield* this.#drawMaps(round, columns);
        this.#castRays(request, round, columns, maps, mean);
      }
    }
    return pass;
  }

  /** Draws the relief, the lit colours and the skyline tree of a strip, and gives the uniforms by which rays read them. */
  *#drawMaps({ scene, source, lattice, jitter, uniforms: shared }: Round, columns: Span): Work<Uniforms> {
    const gpu = this.#gpu;
    const { map, size: mapSize } = viewMapOf(scene, lattice, columns, jitter);
    yield* source.drawRelief(map, mapSize, this.#relief);
    const uniforms = { ...shared, ...map, reliefMap: this.#relief.texture };

    const colors = yield* source.colorsOf(map, mapSize);
    gpu.draw(gpu.program(withLight(colors.shader)), this.#lit.resize(mapSize), {
      ...colors.uniforms,
      ...uniforms,
    });

    let lower = this.#relief;
    let rows = mapSize.height;
    for (const level of this.#skylines) {
      const program = gpu.program(lower === this.#relief ? SKYLINE_LEAVES : SKYLINE_BRANCHES);
      rows = Math.ceil(rows / 4);
      level.resize({ width: mapSize.width, height: rows });
      gpu.draw(program, level, { ...uniforms, lowerLevel: lower.texture });
      lower = level;
    }
    return { ...uniforms, litMap: this.#lit.texture, skylines: this.#skylines.map(({ texture }) => texture) };
  }

  /** Adds a round's rays to the mean, for the pixels of one strip. */
  #castRays({ size, tile }: RenderRequest, round: Round, [first, count]: Span, maps: Uniforms, mean: Target): void {
    const { lattice, offsets, raysBefore, skyRows } = round;
    const [left] = tile?.corner ?? [0, 0];
    const stripColumns = [first, first + count].map((column) => lattice.origin[0] + column * lattice.step[0]);
    // A column leans, and is farthest from the middle at the top of the picture.
    const { cosine, spread } = landscapeCamera(round.scene);
    const xs = stripColumns.flatMap((column) =>
      [-1, 1].map((y) => (size.width + column * (1 + y * cosine * spread) * size.height) / 2 - left),
    );
    const from = clamp(Math.floor(Math.min(...xs)), 0, mean.size.width);
    const until = clamp(Math.ceil(Math.max(...xs)), 0, mean.size.width);
    const uniforms = {
      ...maps,
      stripColumns,
    };
    for (let taken = 0; taken < offsets.length; taken += RAYS_PER_DRAW) {
      const along = (axis: 0 | 1): number[] =>
        offsets.slice(taken, taken + RAYS_PER_DRAW).map((offset) => offset[axis]);
      const rays = { ...uniforms, sampleX: along(0), sampleY: along(1) };
      addToRunningMean(this.#gpu, raysBefore + taken, RAYS_PER_DRAW, () =>
        this.#gpu.draw(
          this.#gpu.program(VIEW),
          mean,
          rays,
          [skyRows, mean.size.height - skyRows],
          [from, until - from],
        ),
      );
    }
  }
}
