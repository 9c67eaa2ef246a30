import { createTexture } from "twgl.js";
import { oklabOf, srgbOfOklab } from "../math/color.ts";
import { iterationLimit } from "../scene/iterations.ts";
import { bakePalette, PALETTE_ENTRIES } from "../scene/palette.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Field, Lanes } from "./field.ts";
import type { Gpu, Uniforms } from "./gpu.ts";
import type { Picture, PictureShader } from "./picture.ts";

/** The share of an automatic iteration limit over which colours melt into the interior's. */
const FADE_SHARE = 0.3;
/** Past every count, and far short of the one that marks the inside. */
const NO_FADE = [1e20, 1];

function colorUniforms(scene: Scene): Uniforms {
  const limit = iterationLimit(scene);
  const isRamp = scene.coloring === "ramp";
  return {
    // Whole turns would only use up a float's digits.
    paletteOffset: scene.paletteOffset - Math.floor(scene.paletteOffset),
    paletteScale: scene.paletteScale,
    rampSlope: isRamp ? 1 / limit : 0,
    interior: srgbOfOklab(oklabOf(scene.interior)),
    fade: scene.iterations === "auto" && !isRamp ? [limit * (1 - FADE_SHARE), 1 / (limit * FADE_SHARE)] : NO_FADE,
  };
}

/** Makes pictures of fields. */
export class FieldShading {
  readonly #gl: WebGL2RenderingContext;
  readonly #palette: WebGLTexture;
  #paletteKey = "";

  constructor({ gl }: Gpu) {
    this.#gl = gl;
    this.#palette = createTexture(gl, { width: 1, height: 1, minMag: gl.NEAREST });
  }

  shader(lanes: Lanes): PictureShader {
    return {
      file: "shade/field-color.glsl",
      defines: { LANES: lanes, FIELD_SHEETS: 1, PALETTE_ENTRIES: PALETTE_ENTRIES.toFixed(1) },
    };
  }

  picture(scene: Scene, field: Field): Picture {
    this.#loadPalette(scene);
    const uniforms = { ...colorUniforms(scene), field: [field.target.texture], palette: this.#palette };
    return { size: field.size, shader: this.shader(field.lanes), uniforms };
  }

  #loadPalette({ palette, coloring }: Scene): void {
    const repeating = coloring !== "ramp";
    const key = JSON.stringify([palette, repeating]);
    if (key === this.#paletteKey) return;
    const gl = this.#gl;
    const entries = bakePalette(palette, repeating);
    gl.bindTexture(gl.TEXTURE_2D, this.#palette);
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.RGB10_A2,
      PALETTE_ENTRIES,
      1,
      0,
      gl.RGBA,
      gl.UNSIGNED_INT_2_10_10_10_REV,
      entries,
    );
    this.#paletteKey = key;
  }
}
