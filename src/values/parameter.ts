import { type Kind, number, type ValueOf } from "./kinds.ts";

/** The folders of the panel and the sections of the manual, in their order. */
export const GROUPS = [
  "Fractal",
  "Free parameters",
  "Camera",
  "Projection",
  "Landscape",
  "Colour",
  "Outline",
  "Light",
  "Trap",
  "Pattern",
  "Interior",
  "Warp",
  "Trails",
  "Lens",
  "Grade",
  "Screen",
] as const;
export type Group = (typeof GROUPS)[number];

/** The declaration of a value that can be keyed and driven, in a scene, a shot or a title. */
export interface Parameter<K extends Kind = Kind> {
  readonly kind: K;
  readonly initial: ValueOf<K>;
  /** One sentence for the panel's tooltip, the JSON schema and the manual. */
  readonly help: string;
}

/** The declaration of a scene's parameter. */
export interface SceneParameter<K extends Kind = Kind> extends Parameter<K> {
  readonly group: Group;
}

export type ParameterTable = Readonly<Record<string, SceneParameter>>;

/** A value for each parameter of a table. */
export type ValuesOf<Table extends ParameterTable> = { readonly [Name in keyof Table]: Table[Name]["initial"] };

export function parameter<const K extends Kind>(
  group: Group,
  kind: K,
  initial: NoInfer<ValueOf<K>>,
  help: string,
): SceneParameter<K> {
  return { group, kind, initial, help };
}

/** The limit of a number that has no natural range. */
export const UNBOUNDED = 1e9;
/** From 0, which is off, to 1. */
export const AMOUNT = number(0, 1, [0, 1]);
export const DEGREES = number(-UNBOUNDED, UNBOUNDED, [-180, 180]);
