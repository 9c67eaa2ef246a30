import { createTexture } from "twgl.js";
import type { Table } from "../../shader/uniforms.ts";

/**
 * Keeps one texture for each uniform whose value is a `Table`, and uploads a table only when it differs from the last.
 */
export class TableTextures {
  readonly #gl: WebGL2RenderingContext;
  readonly #slots = new Map<string, { readonly texture: WebGLTexture; readonly table: Table }>();

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  textureFor(uniform: string, table: Table): WebGLTexture {
    const gl = this.#gl;
    const slot = this.#slots.get(uniform);
    if (slot?.table === table) return slot.texture;
    const texture = slot?.texture ?? createTexture(gl, { width: 1, height: 1, minMag: gl.NEAREST });
    const { width, texels } = table;
    gl.bindTexture(gl.TEXTURE_2D, texture);
    const floats = texels instanceof Float32Array ? texels : new Float32Array(texels);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, floats.length / 4 / width, 0, gl.RGBA, gl.FLOAT, floats);
    this.#slots.set(uniform, { texture, table });
    return texture;
  }
}
