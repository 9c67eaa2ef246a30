import { createTexture, type ProgramInfo, setTextureFromArray } from "twgl.js";
import { linearOfOklab, oklabOf } from "../math/color.ts";
import { iterationLimit } from "../scene/iterations.ts";
import { bakePalette, PALETTE_ENTRIES } from "../scene/palette.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Field, Lanes } from "./field.ts";
import type { Gpu, Surface, Uniforms } from "./gpu.ts";

/** The share of an automatic iteration limit over which colours melt into the interior's. */
const FADE_SHARE = 0.3;

/** See glsl/output/finish.glsl. */
export function rowOrder({ framebuffer, size }: Surface): readonly number[] {
  return framebuffer ? [0, 1] : [size.height - 1, -1];
}

function colorUniforms(scene: Scene): Uniforms {
  const limit = iterationLimit(scene);
  const isRamp = scene.coloring === "ramp";
  return {
    // Whole turns would only use up a float's digits.
    paletteOffset: scene.paletteOffset - Math.floor(scene.paletteOffset),
    paletteScale: scene.paletteScale,
    rampSlope: isRamp ? 1 / limit : 0,
    interior: linearOfOklab(oklabOf(scene.interior)),
    fade: scene.iterations === "auto" && !isRamp ? [limit * (1 - FADE_SHARE), 1 / (limit * FADE_SHARE)] : [0, 0],
  };
}

/** Colours fields. */
export class ShadePass {
  readonly #gpu: Gpu;
  readonly #palette: WebGLTexture;
  #paletteKey = "";

  constructor(gpu: Gpu) {
    const { gl } = gpu;
    this.#gpu = gpu;
    this.#palette = createTexture(gl, { auto: false, minMag: gl.LINEAR, wrap: gl.CLAMP_TO_EDGE });
  }

  program(lanes: Lanes, finish: boolean): ProgramInfo {
    const defines = { LANES: lanes, FINISH: finish, FIELD_SHEETS: 1, PALETTE_ENTRIES: PALETTE_ENTRIES.toFixed(1) };
    return this.#gpu.program("shade/main.glsl", defines);
  }

  /** With `finish`, writes dithered sRGB; without, linear light. */
  draw(scene: Scene, field: Field, surface: Surface, finish: boolean): void {
    this.#loadPalette(scene);
    const uniforms = {
      ...colorUniforms(scene),
      field: [field.target.texture],
      palette: this.#palette,
      rowOrder: rowOrder(surface),
    };
    this.#gpu.draw(this.program(field.lanes, finish), surface, uniforms);
  }

  #loadPalette({ palette, coloring }: Scene): void {
    const repeating = coloring !== "ramp";
    const key = JSON.stringify([palette, repeating]);
    if (key === this.#paletteKey) return;
    const { gl } = this.#gpu;
    const format = { internalFormat: gl.RGBA16F, type: gl.FLOAT, width: PALETTE_ENTRIES, height: 1, auto: false };
    setTextureFromArray(gl, this.#palette, bakePalette(palette, repeating), format);
    this.#paletteKey = key;
  }
}
