// The defines and uniforms of glsl/layers/stack.glsl, which blends the pictures of one field group.
import { lowestGroupOf } from "../scene/field-groups.ts";
import type { Blending } from "../scene/layers.ts";
import type { Scene } from "../scene/parameters.ts";
import { forEachMacro } from "../shader/macros.ts";
import { nameInCopy } from "../shader/renaming.ts";
import type { Defines, Shader } from "../shader/source.ts";
import type { Uniforms } from "../shader/uniforms.ts";

/** Each picture of a scene's group that goes over another, with the number of its copy of the shading code. */
function blendedPicturesOf(scene: Scene): (Blending & { readonly copy: number })[] {
  const { overBackdrop, layers = [] } = lowestGroupOf(scene);
  return [overBackdrop, ...layers].flatMap((blending, copy) => (blending ? [{ ...blending, copy }] : []));
}

/** A GLSL function's name: "color-dodge" after "blend" gives "blendColorDodge". */
const functionOf = (prefix: string, name: string): string =>
  `${prefix}-${name}`.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** Undefined for a picture with nothing to blend. */
export function stackDefines(scene: Scene): Defines | undefined {
  const rows = blendedPicturesOf(scene).map(({ blend, mask, copy }) => [
    ...["shade", "interiorShareOf", "opacity"].map((name) => nameInCopy(name, copy)),
    functionOf("blend", blend),
    functionOf("mask", mask ?? "none"),
  ]);
  if (rows.length === 0) return undefined;
  return { ...forEachMacro("FOR_EACH_LAYER", rows), BACKDROP: lowestGroupOf(scene).overBackdrop !== undefined };
}

export function stackUniforms(scene: Scene): Uniforms {
  return Object.fromEntries(
    blendedPicturesOf(scene).map(({ opacity, copy }) => [nameInCopy("opacity", copy), opacity]),
  );
}

/** Makes the shader of a group's field write the texture `backdrop`, for the group above. */
export function backdropShader(fieldShader: Shader): Shader {
  const { defines, layers = [] } = fieldShader;
  const noLayers = forEachMacro("FOR_EACH_LAYER", []);
  return { ...fieldShader, files: ["layers/backdrop.glsl"], defines: { ...noLayers, ...defines }, layers };
}
