import { itemAt } from "../../base/lists.ts";
import type { Span, Vector } from "../../math/geometry.ts";
import { fieldContents } from "../../passes/iterate/field.ts";
import { kernelFor } from "../../passes/iterate/kernel.ts";
import { kernelUniforms } from "../../passes/iterate/kernel-uniforms.ts";
import { samplePattern } from "../../passes/iterate/sample-pattern.ts";
import {
  type FundamentalDomain,
  fundamentalDomainOf,
  type Symmetry,
  symmetryOf,
  unfoldUniforms,
} from "../../passes/iterate/symmetry.ts";
import { MEAN_SHADER } from "../../passes/output.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import { shadingSource, shadingUniforms } from "../../passes/shade.ts";
import { effectsOf } from "../../scene/features.ts";
import { fieldGroupsOf } from "../../scene/field-groups.ts";
import { hasImageTrap } from "../../scene/image-trap.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Gpu } from "../gl/gpu.ts";
import { addToRunningMean } from "../gl/running-mean.ts";
import { filteredTarget, Target } from "../gl/target.ts";
import { awaited, type Work } from "../gl/work.ts";
import type { DeferredPass, OnSamples } from "./deferred-pass.ts";
import type { IteratePass } from "./iterate-pass.ts";
import { JuliaMap, mapAttachments, suitsJuliaMap } from "./julia-map.ts";
import { SampleMask, unmaskedSampleCount } from "./sample-mask.ts";

export const SAMPLES_PER_PASS = 4;

/**
 * Whether the two halves of a point-symmetric picture must be shaded separately. They differ only in the outward
 * direction, which lighting reads, and in the first z, which an image trap reads.
 */
const shadesOpposite = (scene: Scene, symmetry: Symmetry | undefined): boolean =>
  symmetry === "point" && (fieldContents(scene).outward || hasImageTrap(scene));

function unfoldShader(symmetry: Symmetry): Shader {
  return {
    files: ["sampling/unfold.glsl"],
    defines: { LANES: 1, WEDGE: symmetry === "wedge", MIRROR: symmetry === "mirror" },
  };
}

/**
 * Whether samples may be moved within their pixels. A request for more than four samples, or with `isAdaptive: false`,
 * gets exact positions.
 */
const mayApproximate = ({ samples, isAdaptive }: RenderRequest): boolean =>
  samples === SAMPLES_PER_PASS && isAdaptive !== false;

function symmetryFor(request: RenderRequest): Symmetry | undefined {
  const { scene, samples, isAdaptive, tile } = request;
  const symmetry = tile ? undefined : symmetryOf(scene, mayApproximate(request));
  // A copied pixel has a mirrored or turned sample pattern. That is the same pattern only for the rotated grid of four
  // under a half turn.
  const isExact = symmetry === "point" && samples === SAMPLES_PER_PASS;
  return isExact || isAdaptive !== false ? symmetry : undefined;
}

/**
 * Iterates and shades four samples of each pixel in one pass, with no field in between. It skips the rows that a
 * letterbox hides, and the parts that symmetry repeats.
 */
export class Supersampler {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #mask: SampleMask;
  readonly #map: JuliaMap;
  /**
   * Targets for the whole picture. Half floats can be filtered. Full floats suit a running mean, and keep flat colours
   * exact.
   */
  readonly #wholeTargets: Readonly<Record<"half" | "full", Target>>;
  /**
   * Targets for fundamental domains, by symmetry and precision. With only one, a transition between shots of different
   * symmetry would resize it twice in each frame.
   */
  readonly #domainTargets = new Map<string, Target>();

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#map = new JuliaMap(gpu, iterate);
    this.#mask = new SampleMask(gpu);
    this.#wholeTargets = { half: this.#newTarget("half"), full: this.#newTarget("full") };
  }

  /**
   * Whether `draw` can render a request. It cannot render motion blur, which has another scene for each sample, nor
   * zoom images, nor orbits that take several draws, nor layers with fields of their own.
   */
  accepts({ scene, size, samples, subframes, sources }: RenderRequest): boolean {
    if (!this.#gpu.allows("supersampler") || fieldGroupsOf(scene).length > 1) return false;
    return samples % SAMPLES_PER_PASS === 0 && !subframes && !sources && this.#iterate.takesOneDraw(scene, size);
  }

  sceneShaders(request: RenderRequest): Shader[] {
    if (!this.accepts(request)) return [];
    const symmetry = symmetryFor(request);
    const { scene } = fundamentalDomainOf(symmetry, request.scene, request.size, [0, request.size.height]);
    return [
      this.#shader(request, scene),
      ...(symmetry ? [unfoldShader(symmetry)] : []),
      ...(this.#usesMap(request) ? this.#map.sceneShaders(scene, request.size) : []),
    ];
  }

  /** Renders these rows of a request that `accepts` allows. The other rows keep their old values. */
  *draw(request: RenderRequest, rows: Span, onSamples?: OnSamples): Work<DeferredPass> {
    const { scene, size, samples, isAdaptive, tile } = request;
    const symmetry = symmetryFor(request);
    const domain = fundamentalDomainOf(symmetry, scene, tile?.size ?? size, rows);
    const hasEffects = effectsOf(scene).length > 0;
    const isFiltered = samples === SAMPLES_PER_PASS && (hasEffects || symmetry === "wedge");
    const mean = this.#targetFor(symmetry, isFiltered ? "half" : "full");
    mean.resize(domain.size, shadesOpposite(scene, symmetry) ? 2 : 1);

    const program = this.#gpu.program(this.#shader(request, domain.scene));
    const limit = iterationLimit(scene);
    const stepsPerTexel = SAMPLES_PER_PASS * limit * kernelFor(scene, size, "picture", "floats").stepCost;
    const uniforms = {
      ...kernelUniforms(domain.scene, size, tile?.corner ?? [0, 0], "picture"),
      ...shadingUniforms(scene, size),
      ...domain.uniforms,
      ...(yield* awaited(this.#gpu.trapTextures.uniformsFor(scene, size, samples))),
      ...(this.#usesMap(request) && (yield* this.#map.uniformsFor(scene, size))),
      firstRow: 0,
      lastCount: limit,
    };
    const soFar = (): DeferredPass => {
      const whole = symmetry ? this.#unfold(request, symmetry, domain, mean, rows, hasEffects) : mean;
      return meanPassOf(whole, whole === this.#wholeTargets.half);
    };

    const pattern = samplePattern(samples);
    const unmaskedSamples =
      isAdaptive && this.#gpu.allows("sampleMask") ? unmaskedSampleCount(samples, false) : samples;
    let mask: SampleMask | undefined;
    for (let taken = 0; taken < samples; taken += SAMPLES_PER_PASS) {
      if (taken > 0) {
        onSamples?.(soFar(), taken);
        yield "slice";
      }
      if (taken >= unmaskedSamples) mask ??= this.#mask.selectUnconverged(mean, taken, false);
      const offsets = pattern.slice(taken, taken + SAMPLES_PER_PASS);
      const along = (axis: 0 | 1): number[] => offsets.map((offset: Vector) => offset[axis]);
      const passUniforms = { ...uniforms, sampleX: along(0), sampleY: along(1) };
      for (const rectangle of domain.rectangles) {
        yield* this.#iterate.inBands(program, { ...rectangle, stepsPerTexel }, (...band) => {
          const surface = mask?.surfaceFor(mean, 1) ?? mean;
          addToRunningMean(this.#gpu, taken, SAMPLES_PER_PASS, () =>
            this.#gpu.draw(program, surface, passUniforms, ...band),
          );
        });
      }
    }
    return soFar();
  }

  #usesMap(request: RenderRequest): boolean {
    return this.#gpu.allows("juliaMap") && mayApproximate(request) && suitsJuliaMap(request.scene);
  }

  /** The fused kernel and shading program. `scene` is the scene of the request's fundamental domain. */
  #shader(request: RenderRequest, scene: Scene): Shader {
    const symmetry = symmetryFor(request);
    const variant = this.#usesMap(request) ? "to-map" : undefined;
    const kernel = kernelFor(scene, request.size, "picture", "floats", variant).shader(this.#iterate.lanes, false);
    const shading = shadingSource(scene);
    return {
      ...kernel,
      ...shading,
      lists: { ...kernel.lists, ...shading.lists },
      files: ["iterate/supersample.glsl"],
      defines: {
        ...kernel.defines,
        ...shading.defines,
        MAP_ATTACHMENTS: mapAttachments(scene),
        WEDGE: symmetry === "wedge",
        SHARES_FETCH: hasImageTrap(scene) && mayApproximate(request),
        OPPOSITE: shadesOpposite(scene, symmetry),
      },
    };
  }

  /** Makes the whole picture from its fundamental domain, which `part` holds. */
  #unfold(
    request: RenderRequest,
    symmetry: Symmetry,
    domain: FundamentalDomain,
    part: Target,
    rows: Span,
    isHalf: boolean,
  ): Target {
    const { scene, size } = request;
    const whole = this.#wholeTargets[isHalf ? "half" : "full"].resize(size);
    const textures = { drawn: part.texture, drawnOpposite: itemAt(part.textures, part.textures.length - 1) };
    const uniforms = { ...unfoldUniforms(scene, size, domain), ...textures };
    this.#gpu.draw(this.#gpu.program(unfoldShader(symmetry)), whole, uniforms, rows);
    return whole;
  }

  #targetFor(symmetry: Symmetry | undefined, precision: "half" | "full"): Target {
    if (!symmetry) return this.#wholeTargets[precision];
    const key = `${symmetry} ${precision}`;
    const target = this.#domainTargets.get(key) ?? this.#newTarget(precision);
    this.#domainTargets.set(key, target);
    return target;
  }

  #newTarget(precision: "half" | "full"): Target {
    const { gl, blendsFloats } = this.#gpu;
    if (precision === "full" && blendsFloats) return new Target(this.#gpu, gl.RGBA32F);
    return filteredTarget(this.#gpu);
  }
}

/** The deferred pass that shows a target of mean light, whose alpha holds the escape counts. */
function meanPassOf(target: Target, canBeFiltered: boolean): DeferredPass {
  const { size } = target;
  return {
    size,
    shader: MEAN_SHADER,
    uniforms: { meanLight: target.texture },
    counts: { field: { size, lanes: 1, target }, channel: 3 },
    linearTarget: canBeFiltered ? target : undefined,
  };
}
