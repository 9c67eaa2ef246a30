import { type Size, sameSize } from "../../math/geometry.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import { type Overlay, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { fractalKey, type Lanes, sheetSize } from "../field.ts";
import { fieldPicture, fieldShader } from "../field-shading.ts";
import type { Gpu, Span } from "../gpu.ts";
import type { Field } from "../iterate-pass.ts";
import { type Picture, withOutput } from "../picture.ts";
import type { Shader } from "../shader-source.ts";
import { filteredTarget, type Target } from "../target.ts";
import type { Uniforms } from "../uniforms.ts";
import { type Keyframe, MARGIN, type Sources } from "./keyframe.ts";

/** Of the filter, in pixels². A box one pixel wide has 1/12. */
const VARIANCE = 0.1;
/** The share of the inner keyframe's shorter side over which its edge is feathered, while it is furthest away. */
const FEATHER = 0.3;
/** From this many samples along a pixel, they are shaded in 2×2 blocks, which is twice as fast and hardly softer. */
const HALVING_DENSITY = 2.8;
/** Shaded images that are kept: the two of each shot in a transition. Each takes 8 bytes a texel. */
const IMAGES_KEPT = 4;

export function resampleShader(taps: number): Shader {
  return { files: ["shade/resampled-color.glsl"], defines: { TAPS: taps } };
}

/** Those that shade a keyframe at its full resolution, and at half of it. */
export function shadingShaders(scene: Scene, lanes: Lanes): [Shader, Shader] {
  const single = fieldShader(scene, lanes);
  return [withOutput(single, "light"), { files: ["shade/block-light.glsl"], defines: { ...single.defines, LANES: 4 } }];
}

/** A keyframe as it was last shaded, in linear light. */
interface ShadedImage {
  readonly light: Target;
  keyframe?: Keyframe;
  /** All that its colours depend on, but the palette. */
  shading?: string;
  palette?: unknown;
  /** The part that has been shaded. */
  rows?: Span;
  columns?: Span;
}

/** The texels of an image that a frame's filter may read, along one axis. */
function spanOf({ box: [low, high], density }: Overlay, axis: 0 | 1, side: number, shrink: number): Span {
  const reach = density + 2 * shrink;
  const first = clamp(Math.floor((low[axis] + side / 2 - reach) / shrink), 0, Math.ceil(side / shrink) - 1);
  const end = clamp(Math.ceil((high[axis] + side / 2 + reach) / shrink), first + 1, Math.ceil(side / shrink));
  return [first, end - first];
}

const holds = (outer: Span | undefined, [first, count]: Span): boolean =>
  outer !== undefined && outer[0] <= first && outer[0] + outer[1] >= first + count;

/** Makes frames from keyframes: shades what can be seen of each, and filters that. */
export class Resampler {
  readonly #gpu: Gpu;
  /** The least lately used first. */
  #images: ShadedImage[] = [];

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  picture(scene: Scene, size: Size, sources: Sources, fieldOf: (keyframe: Keyframe) => Field): Picture {
    const { outer, inner, blend, taps } = sources;
    const outerLayer = this.#layer(outer, fieldOf(outer), scene, size, taps);
    const innerLayer = inner ? this.#layer(inner, fieldOf(inner), scene, size, taps) : outerLayer;
    const named = (name: string, layer: Uniforms): Uniforms =>
      Object.fromEntries(Object.entries(layer).map(([part, value]) => [name + part, value]));
    const { width, height } = (inner ?? outer).size;
    const feather = MARGIN / 2 + FEATHER * Math.min(width, height) * (1 - blend);
    const uniforms = {
      ...named("outer", outerLayer),
      ...named("inner", innerLayer),
      innerWeight: inner ? smoothstep(blend) : 0,
      featherSlope: [width / feather, height / feather],
    };
    return { size, shader: resampleShader(taps), uniforms, counts: { field: fieldOf(outer), camera: outer.scene } };
  }

  /** A keyframe's uniforms in glsl/shade/resampled-color.glsl, without the first word of their names. */
  #layer(keyframe: Keyframe, field: Field, scene: Scene, frame: Size, taps: number): Uniforms {
    const placed = overlay({ scene, size: frame }, keyframe);
    const { middle, right, down, density } = placed;
    const shrink = density >= HALVING_DENSITY ? 2 : 1;
    const light = this.#shade(keyframe, field, scene, frame, placed, shrink);
    // In samples. Blocks overhang a keyframe of odd size.
    const width = shrink * light.size.width;
    const height = shrink * light.size.height;
    // The taps are spread so that, with the bilinear filter and the blocks, a picture is equally sharp at any density.
    const ownVariance = (shrink ** 2 / 6 + (shrink - 1) / 4) / density ** 2;
    const first = (axis: 0 | 1): number =>
      middle[axis] - (right[axis] * (frame.width - 1) + down[axis] * (frame.height - 1)) / 2;
    return {
      Light: light.texture,
      Origin: [(first(0) + keyframe.size.width / 2) / width, (first(1) + keyframe.size.height / 2) / height],
      Axes: [right[0] / width, right[1] / height, down[0] / width, down[1] / height],
      Spacing: taps > 1 ? Math.sqrt((12 * Math.max(VARIANCE - ownVariance, 0)) / (taps ** 2 - 1)) : 0,
    };
  }

  #shade(keyframe: Keyframe, field: Field, scene: Scene, frame: Size, placed: Overlay, shrink: number): Target {
    const isCurrent = keyframe.fractal === fractalKey(scene, "picture");
    const { uniforms } = isCurrent
      ? fieldPicture(scene, frame, field, placed.density)
      : fieldPicture(keyframe.scene, keyframe.size, field);
    const shader = shadingShaders(isCurrent ? scene : keyframe.scene, field.lanes)[shrink === 2 ? 1 : 0];
    const { palette, field: _, ...numbers } = uniforms;
    const shading = JSON.stringify([numbers, shader]);
    const rows = spanOf(placed, 1, keyframe.size.height, shrink);
    const columns = spanOf(placed, 0, keyframe.size.width, shrink);
    const image = this.#imageFor(keyframe, shrink === 2 ? sheetSize(keyframe.size, 4) : keyframe.size);
    const isShaded = image.keyframe === keyframe && image.shading === shading && image.palette === palette;
    if (isShaded && holds(image.rows, rows) && holds(image.columns, columns)) return image.light;
    // Colours that hold still while the view widens are shaded once, everywhere.
    const { width, height } = image.light.size;
    const part = isShaded ? ({ rows: [0, height], columns: [0, width] } as const) : { rows, columns };
    this.#gpu.draw(this.#gpu.program(shader), image.light, uniforms, part.rows, part.columns);
    Object.assign(image, { keyframe, shading, palette, ...part });
    return image.light;
  }

  /** The keyframe's own image of this size, or else the one that has been unused for longest. */
  #imageFor(keyframe: Keyframe, size: Size): ShadedImage {
    const own = this.#images.find((image) => image.keyframe === keyframe && sameSize(image.light.size, size));
    const oldest = this.#images.length >= IMAGES_KEPT ? this.#images[0] : undefined;
    const image = own ?? { light: (oldest?.light ?? filteredTarget(this.#gpu)).shape(size) };
    this.#images = [...this.#images.filter(({ light }) => light !== image.light), image];
    return image;
  }
}
