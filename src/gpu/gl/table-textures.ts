import { createTexture } from "twgl.js";
import { Failure } from "../../base/failure.ts";
import type { Table } from "../../shader/uniforms.ts";

/** No table has longer rows than this. */
export const WIDEST_TABLE = 4096;

/**
 * Keeps one texture for each uniform whose value is a `Table`, and uploads a table only when it differs from the last.
 * Rows that are longer than the GPU allows are cut shorter, and shaders then read them by MAX_TABLE_WIDTH.
 */
export class TableTextures {
  readonly #gl: WebGL2RenderingContext;
  readonly #maxSide: number;
  readonly #slots = new Map<string, { readonly texture: WebGLTexture; readonly table: Table }>();

  constructor(gl: WebGL2RenderingContext, maxSide: number) {
    this.#gl = gl;
    this.#maxSide = maxSide;
  }

  textureFor(uniform: string, table: Table): WebGLTexture {
    const gl = this.#gl;
    const slot = this.#slots.get(uniform);
    if (slot?.table === table) return slot.texture;
    const { texels } = table;
    const width = Math.min(table.width, this.#maxSide);
    const height = texels.length / 4 / width;
    if (height > this.#maxSide)
      throw new Failure(`This zoom's reference orbit is too long for textures of ${this.#maxSide} pixels a side.`, {
        remedy: "Lower the iterations, or use another GPU.",
      });
    const texture = slot?.texture ?? createTexture(gl, { width: 1, height: 1, minMag: gl.NEAREST });
    gl.bindTexture(gl.TEXTURE_2D, texture);
    const floats = texels instanceof Float32Array ? texels : new Float32Array(texels);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, height, 0, gl.RGBA, gl.FLOAT, floats);
    this.#slots.set(uniform, { texture, table });
    return texture;
  }
}
