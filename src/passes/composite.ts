// The composite pass joins two finished pictures, or enlarges one, and can lay the titles over the result.
import type { Shader } from "../shader/source.ts";
import type { Blend } from "../timeline/model/picture-tree.ts";

export const COMPOSITE_FILE = "composite/composite.glsl";

/** The composite pass's shader. Without a blend, it only shows the texture `over`. */
export function compositeShader(blend: Blend["type"] | undefined, hasTitles: boolean): Shader {
  return {
    files: [COMPOSITE_FILE],
    defines: { JOINS: blend !== undefined, WIPE: blend === "wipe", TITLES: hasTitles },
  };
}
