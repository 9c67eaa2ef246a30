import { keysOf } from "../base/lists.ts";
import { type Kind, number, type ValueOf } from "../values/kinds.ts";
import type { Parameter } from "../values/parameter.ts";

function parameter<const K extends Kind>(kind: K, initial: NoInfer<ValueOf<K>>, help: string): Parameter<K> {
  return { kind, initial, help };
}

/** What can be keyed and driven in a title. */
export const TITLE_PARAMETERS = {
  position: parameter({ type: "point" }, [0.5, 0.5], "Shares of the picture's width and height, from its top left."),
  size: parameter(
    number(0, 100, [0.01, 0.5]),
    0.1,
    "The font's size or the image's height, as a share of the shorter side.",
  ),
  color: parameter({ type: "color" }, "white", "The colour of text. An image is multiplied by it."),
  opacity: parameter(number(0, 1, [0, 1]), 1, "0 hides the title."),
  spacing: parameter(number(-0.5, 100, [0, 1]), 0, "Extra room between letters, as a share of their size."),
  rotation: parameter(number(-1e9, 1e9, [-180, 180]), 0, "Degrees by which the title is turned anticlockwise."),
  shadow: parameter(
    number(0, 1, [0, 1]),
    0,
    "Darkens the picture round the title, so that it can be read over a busy picture.",
  ),
} as const;

export type TitleParameterName = keyof typeof TITLE_PARAMETERS;
export type TitleValues = { readonly [Name in TitleParameterName]: (typeof TITLE_PARAMETERS)[Name]["initial"] };

export const TITLE_PARAMETER_NAMES = keysOf(TITLE_PARAMETERS);
export const DEFAULT_TITLE = Object.fromEntries(
  TITLE_PARAMETER_NAMES.map((name) => [name, TITLE_PARAMETERS[name].initial]),
) as TitleValues;

export const ALIGNMENTS = ["center", "left", "right"] as const;

/** What a title shows. Paths are from the folder of the outermost timeline. */
export type TitleContent = { readonly align: (typeof ALIGNMENTS)[number] } & (
  | { readonly text: string; readonly font?: string | undefined; readonly weight: number }
  | { readonly image: string }
);

/** A title at one moment. Plain JSON. */
export type ShownTitle = TitleContent &
  TitleValues & {
    /** Draws the title all white, for the matte of a transparent picture. */
    readonly isMatte?: boolean;
  };
