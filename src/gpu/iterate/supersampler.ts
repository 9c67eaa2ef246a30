import { itemAt } from "../../base/lists.ts";
import type { Span, Vector } from "../../math/geometry.ts";
import { fieldContents } from "../../passes/iterate/field.ts";
import { kernelFor } from "../../passes/iterate/kernel.ts";
import { kernelUniforms } from "../../passes/iterate/kernel-uniforms.ts";
import { samplePattern } from "../../passes/iterate/sample-pattern.ts";
import { type Domain, domainOf, type Symmetry, symmetryOf, unfoldUniforms } from "../../passes/iterate/symmetry.ts";
import { MEAN_SHADER } from "../../passes/output.ts";
import type { RenderRequest } from "../../passes/render-request.ts";
import { shadingSource, shadingUniforms } from "../../passes/shade.ts";
import { effectsOf } from "../../scene/features.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Shader } from "../../shader/source.ts";
import type { Gpu } from "../gl/gpu.ts";
import { filteredTarget, Target } from "../gl/target.ts";
import type { Work } from "../gl/work.ts";
import type { DeferredPass, OnSamples } from "./deferred-pass.ts";
import type { IteratePass } from "./iterate-pass.ts";
import { JuliaMap, mapAttachments, suitsJuliaMap } from "./julia-map.ts";
import { pilotSamples, SampleMask } from "./sample-mask.ts";

export const SAMPLES_PER_PASS = 4;

/** Only the light tells the two halves of a point-symmetric picture apart. */
const shadesOpposite = (scene: Scene, symmetry: Symmetry | undefined): boolean =>
  symmetry === "point" && fieldContents(scene).outward;

function unfoldShader(symmetry: Symmetry): Shader {
  return {
    files: ["sampling/unfold.glsl"],
    defines: { LANES: 1, WEDGE: symmetry === "wedge", MIRROR: symmetry === "mirror" },
  };
}

/** Whether samples may be moved within their pixels. More than four, or a refusal of adaptive sampling, ask for exact ones. */
const mayApproximate = ({ samples, isAdaptive }: RenderRequest): boolean =>
  samples === SAMPLES_PER_PASS && isAdaptive !== false;

function symmetryFor(exposure: RenderRequest): Symmetry | undefined {
  const { scene, samples, isAdaptive, tile } = exposure;
  const symmetry = tile ? undefined : symmetryOf(scene, mayApproximate(exposure));
  // A copied pixel has the mirror image of the sample pattern. Only the rotated grid, turned by a half, is itself.
  const isExact = symmetry === "point" && samples === SAMPLES_PER_PASS;
  return isExact || isAdaptive !== false ? symmetry : undefined;
}

const usesMap = (exposure: RenderRequest): boolean => mayApproximate(exposure) && suitsJuliaMap(exposure.scene);

/**
 * Iterates and shades four samples of each pixel in one pass, with no field in between. It leaves out what a letterbox
 * hides, and what symmetry repeats.
 */
export class Supersampler {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #mask: SampleMask;
  readonly #map: JuliaMap;
  /** Half floats, which can be filtered; and full ones, for a running mean and for flat colours that stay exact. */
  readonly #drawn: Readonly<Record<"half" | "full", Target>>;
  /** Shots that differ in their symmetry would otherwise resize one target twice in each frame of a transition. */
  readonly #parts = new Map<string, Target>();

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
    this.#map = new JuliaMap(gpu, iterate);
    this.#mask = new SampleMask(gpu);
    this.#drawn = { half: this.#newTarget("half"), full: this.#newTarget("full") };
  }

  /** Motion blur has another scene for each sample, and a deep or long orbit takes several draws. */
  accepts({ scene, size, samples, subframes, sources }: RenderRequest): boolean {
    return samples % SAMPLES_PER_PASS === 0 && !subframes && !sources && this.#iterate.takesOneDraw(scene, size);
  }

  shadersOf(exposure: RenderRequest): Shader[] {
    if (!this.accepts(exposure)) return [];
    const symmetry = symmetryFor(exposure);
    const { scene } = domainOf(symmetry, exposure.scene, exposure.size, [0, exposure.size.height]);
    return [
      this.#shader(exposure, scene),
      ...(symmetry ? [unfoldShader(symmetry)] : []),
      ...(usesMap(exposure) ? this.#map.shadersOf(scene, exposure.size) : []),
    ];
  }

  /** Rows outside `rows` keep what they held. */
  *draw(exposure: RenderRequest, rows: Span, onSamples?: OnSamples): Work<DeferredPass> {
    const { gl } = this.#gpu;
    const { scene, size, samples, isAdaptive, tile } = exposure;
    const symmetry = symmetryFor(exposure);
    const domain = domainOf(symmetry, scene, tile?.size ?? size, rows);
    const hasEffects = effectsOf(scene).length > 0;
    const isFiltered = samples === SAMPLES_PER_PASS && (hasEffects || symmetry === "wedge");
    const mean = this.#targetFor(symmetry, isFiltered ? "half" : "full");
    mean.resize(domain.size, shadesOpposite(scene, symmetry) ? 2 : 1);

    const program = this.#gpu.program(this.#shader(exposure, domain.scene));
    const limit = iterationLimit(scene);
    const stepsPerTexel = SAMPLES_PER_PASS * limit * kernelFor(scene, size, "picture", "floats").stepCost;
    const uniforms = {
      ...kernelUniforms(domain.scene, size, tile?.corner ?? [0, 0], "picture"),
      ...shadingUniforms(scene, size),
      ...domain.uniforms,
      ...(usesMap(exposure) && (yield* this.#map.uniformsFor(scene, size))),
      firstRow: 0,
      lastCount: limit,
    };
    const soFar = (): DeferredPass => {
      const whole = symmetry ? this.#unfold(exposure, symmetry, domain, mean, rows, hasEffects) : mean;
      return pictureOf(whole, whole === this.#drawn.half);
    };

    const pattern = samplePattern(samples);
    const pilot = isAdaptive ? pilotSamples(samples, false) : samples;
    let mask: SampleMask | undefined;
    for (let taken = 0; taken < samples; taken += SAMPLES_PER_PASS) {
      if (taken > 0) {
        onSamples?.(soFar(), taken);
        yield "slice";
      }
      if (taken >= pilot) mask ??= this.#mask.survey(mean, taken, false);
      const offsets = pattern.slice(taken, taken + SAMPLES_PER_PASS);
      const along = (axis: 0 | 1): number[] => offsets.map((offset: Vector) => offset[axis]);
      const pass = { ...uniforms, sampleX: along(0), sampleY: along(1) };
      for (const { rows: span, columns } of domain.rectangles) {
        yield* this.#iterate.inBands(program, span, columns[1] * stepsPerTexel, (band) => {
          const surface = mask?.surfaceFor(mean, 1) ?? mean;
          // A running mean. Blending is never left on, since other work runs between two bands.
          if (taken > 0) gl.enable(gl.BLEND);
          gl.blendColor(0, 0, 0, SAMPLES_PER_PASS / (taken + SAMPLES_PER_PASS));
          gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
          this.#gpu.draw(program, surface, pass, band, columns);
          gl.disable(gl.BLEND);
        });
      }
    }
    return soFar();
  }

  /** `scene` is that of the exposure's domain. */
  #shader(exposure: RenderRequest, scene: Scene): Shader {
    const symmetry = symmetryFor(exposure);
    const variant = usesMap(exposure) ? "to-map" : undefined;
    const kernel = kernelFor(scene, exposure.size, "picture", "floats", variant).shader(this.#iterate.lanes, false);
    const shading = shadingSource(scene);
    return {
      ...kernel,
      lists: { ...kernel.lists, ...shading.lists },
      files: ["iterate/supersample.glsl"],
      defines: {
        ...kernel.defines,
        ...shading.defines,
        MAP_ATTACHMENTS: mapAttachments(scene),
        WEDGE: symmetry === "wedge",
        OPPOSITE: shadesOpposite(scene, symmetry),
      },
    };
  }

  #unfold(
    exposure: RenderRequest,
    symmetry: Symmetry,
    domain: Domain,
    part: Target,
    rows: Span,
    isHalf: boolean,
  ): Target {
    const { scene, size } = exposure;
    const whole = this.#drawn[isHalf ? "half" : "full"].resize(size);
    const textures = { drawn: part.texture, drawnOpposite: itemAt(part.textures, part.textures.length - 1) };
    const uniforms = { ...unfoldUniforms(scene, size, domain), ...textures };
    this.#gpu.draw(this.#gpu.program(unfoldShader(symmetry)), whole, uniforms, rows);
    return whole;
  }

  #targetFor(symmetry: Symmetry | undefined, precision: "half" | "full"): Target {
    if (!symmetry) return this.#drawn[precision];
    const key = `${symmetry} ${precision}`;
    const target = this.#parts.get(key) ?? this.#newTarget(precision);
    this.#parts.set(key, target);
    return target;
  }

  #newTarget(precision: "half" | "full"): Target {
    const { gl, blendsFloats } = this.#gpu;
    if (precision === "full" && blendsFloats) return new Target(this.#gpu, gl.RGBA32F);
    return filteredTarget(this.#gpu);
  }
}

function pictureOf(target: Target, canBeFiltered: boolean): DeferredPass {
  const { size } = target;
  return {
    size,
    shader: MEAN_SHADER,
    uniforms: { meanLight: target.texture },
    counts: { field: { size, lanes: 1, target }, channel: 3 },
    light: canBeFiltered ? target : undefined,
  };
}
