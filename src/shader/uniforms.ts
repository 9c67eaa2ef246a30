/**
 * A float texture that is computed on the CPU. It is uploaded only when a different object is given, so a table must
 * never be changed in place.
 */
export interface Table {
  readonly width: number;
  /** The texels in whole rows, with four numbers for each. */
  readonly texels: Float32Array | Float64Array;
  readonly isTable: true;
}

/** The value of a uniform. An `object` is a texture of the engine that draws: WebGL's, or the CPU engine's. */
export type Uniform = boolean | number | readonly number[] | Table | object | readonly object[];
export type Uniforms = Readonly<Record<string, Uniform>>;

export function isTable(uniform: Uniform): uniform is Table {
  return typeof uniform === "object" && "isTable" in uniform;
}
