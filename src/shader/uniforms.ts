/** A texture that is worked out on the CPU. It is uploaded when a new one is given, so it must never be changed. */
export interface Table {
  readonly width: number;
  /** Whole rows, with four numbers a texel. */
  readonly texels: Float32Array | Float64Array;
  readonly isTable: true;
}

/** An `object` is a texture of whichever engine draws. */
export type Uniform = boolean | number | readonly number[] | Table | object | readonly object[];
export type Uniforms = Readonly<Record<string, Uniform>>;

export function isTable(uniform: Uniform): uniform is Table {
  return typeof uniform === "object" && "isTable" in uniform;
}
