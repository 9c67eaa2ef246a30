import { preprocess } from "@shaderfrog/glsl-parser/preprocessor/index.js";
import { POWERS_OF_TWO } from "../math/fixed.ts";
import { assembleShader, type Shader, type ShaderFiles } from "../shader/source.ts";
import { isTable, type Table, type Uniforms } from "../shader/uniforms.ts";
import { parseGlsl } from "./glsl/syntax.ts";
import { translate } from "./glsl/translate.ts";

/** The rows of a picture that one thread works on at a time. `width` and `height` are the whole picture's. */
export interface Band {
  readonly width: number;
  readonly height: number;
  readonly firstRow: number;
  readonly rows: number;
}

/** The CPU engine's texture: four doubles for each texel, for the rows from `firstRow` on. */
export interface Texture extends Omit<Band, "rows"> {
  readonly texels: Float64Array;
}

/** A translated shader. It shades row `y`, and writes to each attachment from the index `at` on. */
type RowShader = (uniforms: object, attachments: Float64Array[], width: number, y: number, at: number) => void;

function textureOf({ width, texels }: Table): Texture {
  const doubles = texels instanceof Float64Array ? texels : new Float64Array(texels);
  return { width, height: doubles.length / 4 / width, firstRow: 0, texels: doubles };
}

/** Runs the GPU's own shaders on this thread, in doubles, by translating them to JavaScript. */
export class ShaderRunner {
  readonly #programs = new Map<string, RowShader>();
  readonly #tables = new WeakMap<Table, Texture>();
  readonly #files: ShaderFiles;

  constructor(files: ShaderFiles) {
    this.#files = files;
  }

  /** Runs a shader over a band, and gives a new texture for each of its outputs. */
  draw(shader: Shader, band: Band, uniforms: Uniforms, attachmentCount = 1): Texture[] {
    const program = this.#program(shader);
    const { width, height, firstRow, rows } = band;
    const bound = Object.fromEntries(
      Object.entries(uniforms).map(([name, value]) => [name, isTable(value) ? this.#texture(value) : value]),
    );
    const attachments = Array.from({ length: attachmentCount }, () => new Float64Array(width * rows * 4));
    for (let row = 0; row < rows; row++) program(bound, attachments, width, firstRow + row, row * width * 4);
    return attachments.map((texels) => ({ width, height, firstRow, texels }));
  }

  #texture(table: Table): Texture {
    const texture = this.#tables.get(table) ?? textureOf(table);
    this.#tables.set(table, texture);
    return texture;
  }

  #program(shader: Shader): RowShader {
    const key = JSON.stringify(shader);
    let program = this.#programs.get(key);
    if (!program) {
      const { text } = assembleShader({ ...shader, defines: { ...shader.defines, DOUBLES: true } }, this.#files);
      const body = translate(parseGlsl(preprocess(text.replace(/^#(line|version) .*/gm, ""))));
      program = new Function("powersOfTwo", `return (uniforms, attachments, width, y, at) => {\n${body}\n}`)(
        POWERS_OF_TWO,
      ) as RowShader;
      this.#programs.set(key, program);
    }
    return program;
  }
}
