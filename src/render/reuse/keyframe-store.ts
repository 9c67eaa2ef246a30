import type { Size } from "../../math/geometry.ts";
import { smoothstep } from "../../math/scalar.ts";
import { type Overlay, overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import { fractalKey } from "../field.ts";
import { fieldPicture } from "../field-shading.ts";
import type { Gpu } from "../gpu.ts";
import type { Field, IteratePass } from "../iterate-pass.ts";
import { drawPicture, type Picture } from "../picture.ts";
import type { Shader } from "../shader-source.ts";
import { Target } from "../target.ts";
import type { Uniforms } from "../uniforms.ts";
import type { Work } from "../work.ts";
import { type Keyframe, MARGIN, type Sources } from "./keyframe.ts";

interface Slot {
  readonly sheets: Target;
  /** The field as it was last shaded, in linear light. */
  readonly light: Target;
  filled?: { readonly keyframe: Keyframe; readonly field: Field; shading?: string; palette?: unknown } | undefined;
}

/** Of the filter, in pixels². A box one pixel wide has 1/12. */
const VARIANCE = 0.1;
/** The share of the inner keyframe's shorter side over which its edge is feathered, while it is furthest away. */
const FEATHER = 0.3;

export function resampleShader(taps: number): Shader {
  return { files: ["shade/resampled-color.glsl"], defines: { TAPS: taps } };
}

/** The taps are spread so that, with the texture's own bilinear filter, a picture is equally sharp at any density. */
function layerUniforms(
  name: string,
  { middle, right, down, density }: Overlay,
  frame: Size,
  { width, height }: Size,
  taps: number,
): Uniforms {
  const spacing = Math.sqrt((12 * Math.max(VARIANCE - 1 / (6 * density ** 2), 0)) / (taps ** 2 - 1));
  const first = (axis: 0 | 1): number =>
    middle[axis] - (right[axis] * (frame.width - 1) + down[axis] * (frame.height - 1)) / 2;
  return {
    [`${name}Origin`]: [first(0) / width + 0.5, first(1) / height + 0.5],
    [`${name}Axes`]: [right[0] / width, right[1] / height, down[0] / width, down[1] / height],
    [`${name}Spacing`]: spacing,
  };
}

/** Keeps the fields of a few keyframes, and makes frames of them. */
export class KeyframeStore {
  readonly #gpu: Gpu;
  readonly #iterate: IteratePass;
  readonly #slots: Slot[] = [];

  constructor(gpu: Gpu, iterate: IteratePass) {
    this.#gpu = gpu;
    this.#iterate = iterate;
  }

  get ready(): Keyframe[] {
    return this.#slots.flatMap(({ filled }) => (filled ? [filled.keyframe] : []));
  }

  /** Takes the place of one that is not to be kept, or else new memory. */
  *compute(keyframe: Keyframe, kept: readonly (Keyframe | undefined)[]): Work {
    if (this.ready.includes(keyframe)) return;
    const { gl } = this.#gpu;
    const free = this.#slots.find(({ filled }) => !filled || !kept.includes(filled.keyframe));
    const slot: Slot = free ?? {
      sheets: new Target(this.#gpu, gl.RGBA32F),
      light: new Target(this.#gpu, gl.RGBA16F, gl.LINEAR),
    };
    if (!free) this.#slots.push(slot);
    slot.filled = undefined;
    const field = yield* this.#iterate.runInto(slot.sheets, { ...keyframe, jitter: [0, 0], reading: "picture" });
    slot.filled = { keyframe, field };
  }

  /** A keyframe of another fractal than the scene's keeps the colours that it has. */
  picture(scene: Scene, size: Size, { outer, inner, blend, taps }: Sources): Picture {
    const layer = (name: string, keyframe: Keyframe): Uniforms => {
      const placed = overlay({ scene, size }, keyframe);
      const texture = this.#shade(keyframe, scene, size, placed.density);
      return { [name]: texture, ...layerUniforms(name, placed, size, keyframe.size, taps) };
    };
    const { width, height } = (inner ?? outer).size;
    const feather = MARGIN / 2 + FEATHER * Math.min(width, height) * (1 - blend);
    const uniforms = {
      ...layer("outer", outer),
      ...layer("inner", inner ?? outer),
      innerWeight: inner ? smoothstep(blend) : 0,
      featherSlope: [width / feather, height / feather],
    };
    const field = this.#slots.find(({ filled }) => filled?.keyframe === outer)?.filled?.field;
    return { size, shader: resampleShader(taps), uniforms, counts: field && { field, camera: outer.scene } };
  }

  #shade(keyframe: Keyframe, scene: Scene, size: Size, density: number): WebGLTexture {
    const slot = this.#slots.find(({ filled }) => filled?.keyframe === keyframe);
    if (!slot?.filled) throw new Error("A keyframe was used before it was computed.");
    const { filled, light } = slot;
    const isCurrent = keyframe.fractal === fractalKey(scene, "picture");
    if (!isCurrent && filled.shading) return light.texture;
    const picture = isCurrent
      ? fieldPicture(scene, size, filled.field, density)
      : fieldPicture(keyframe.scene, keyframe.size, filled.field);
    const { palette, field: _, ...numbers } = picture.uniforms;
    const shading = JSON.stringify(numbers);
    if (shading !== filled.shading || palette !== filled.palette)
      drawPicture(this.#gpu, picture, "light", light.shape(keyframe.size));
    Object.assign(filled, { shading, palette });
    return light.texture;
  }
}
