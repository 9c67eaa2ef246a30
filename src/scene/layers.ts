// Layers are further pictures that are blended over a scene's own, before its effects.
import { keysOf } from "../base/lists.ts";
import { AMOUNT, type Group, type Parameter } from "../values/parameter.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName, type Scene } from "./parameters.ts";

export const MAX_LAYERS = 8;

/** The modes of W3C Compositing and Blending Level 1, and "add". Like modes stand together, as in a menu. */
export const BLEND_MODES = [
  "normal",
  ...(["darken", "multiply", "color-burn"] as const),
  ...(["lighten", "screen", "color-dodge", "add"] as const),
  ...(["overlay", "soft-light", "hard-light"] as const),
  ...(["difference", "exclusion"] as const),
  ...(["hue", "saturation", "color", "luminosity"] as const),
] as const;

export const MASKS = ["interior", "exterior", "luma"] as const;

export const OPACITY = {
  kind: AMOUNT,
  initial: 1,
  help: "How much of the layer shows. 0 hides it.",
} as const satisfies Parameter;

/** What can be keyed and driven in a layer. */
export const LAYER_PARAMETERS = { ...PARAMETERS, opacity: OPACITY };

/** How a layer goes over the picture below. */
export interface Blending {
  readonly blend: (typeof BLEND_MODES)[number];
  readonly opacity: number;
  readonly mask?: (typeof MASKS)[number] | undefined;
}

/** A layer at one moment. Plain JSON. */
export interface ShownLayer extends Blending {
  /** Only the values in which it differs from the picture below, so that a change to a scene reaches all of its layers. */
  readonly scene: Partial<Scene>;
}

/** A scene with its layers, from the bottom up. Any `Scene` that comes from a timeline may have them. */
export type LayeredScene = Scene & { readonly layers?: readonly ShownLayer[] | undefined };

const GROUPS_AFTER_BLENDING: readonly Group[] = ["Landscape", "Trails", "Lens", "Grade", "Screen"];

/** Whether a parameter applies once, to the blended picture, and so means nothing in a layer. */
export const appliesAfterBlending = (name: ParameterName): boolean =>
  GROUPS_AFTER_BLENDING.includes(PARAMETERS[name].group);

/** The parameters that decide a layer's picture. */
export const PICTURE_PARAMETER_NAMES = PARAMETER_NAMES.filter((name) => !appliesAfterBlending(name));

export function withoutLayers({ layers: _, ...scene }: LayeredScene): Scene {
  return scene;
}

/** The scene's own picture and then each layer's, as whole scenes without layers. */
export function picturesOf(scene: LayeredScene): Scene[] {
  if (!scene.layers) return [scene];
  let picture = withoutLayers(scene);
  const above = scene.layers.map((layer) => {
    picture = { ...picture, ...layer.scene };
    return picture;
  });
  return [withoutLayers(scene), ...above];
}

/** The values in which a picture differs from the picture below. */
export function differenceOf(picture: Partial<Scene>, below: Scene): Partial<Scene> {
  const differs = (name: ParameterName): boolean =>
    picture[name] !== below[name] && JSON.stringify(picture[name]) !== JSON.stringify(below[name]);
  const names = keysOf(picture).filter(differs);
  return Object.fromEntries(names.map((name) => [name, picture[name]]));
}

/** The same scene, with some values of its own picture and of each layer's replaced. */
export function withEachPicture(
  scene: LayeredScene,
  change: (picture: Scene, index: number) => Partial<Scene>,
): LayeredScene {
  if (!scene.layers) return { ...scene, ...change(scene, 0) };
  const [own = scene, ...above] = picturesOf(scene).map((picture, index) => ({
    ...picture,
    ...change(picture, index),
  }));
  const layers = scene.layers.map((layer, index) => ({
    ...layer,
    scene: differenceOf(above[index] ?? own, above[index - 1] ?? own),
  }));
  return { ...own, layers };
}
