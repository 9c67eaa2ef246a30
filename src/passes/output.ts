// A pass that colours pixels defines `colorAt`, and is compiled together with an output, whose `main` writes the colours.
import type { Shader } from "../shader/source.ts";

/** The name of an output shader in glsl/output/. */
export type Output = "rgba" | "linear" | "srgb" | "nv12" | "rgba16";

/** The pass that shows the texture `meanLight`, which holds the mean of several samples in linear light. */
export const MEAN_SHADER: Shader = { files: ["shade/mean-color.glsl"], defines: {} };

/** A deferred pass's shader, completed by an output's `main`. */
export function withOutput(shader: Shader, output: Output): Shader {
  return { ...shader, files: [...shader.files, `output/${output}.glsl`] };
}

/** A frame as limited-range BT.709 4:2:0, for a video encoder. */
export interface Nv12 {
  readonly bytes: Uint8Array;
  /** The plane of luma, and then the plane of interleaved chroma. */
  readonly layout: PlaneLayout[];
}
