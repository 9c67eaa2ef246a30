import type { Exact, ExactPoint } from "../math/exact.ts";
import type { ImageSource } from "./image.ts";
import type { Palette } from "./palette.ts";

export interface NumberKind {
  readonly type: "number";
  readonly min: number;
  readonly max: number;
  /** The useful part of the range, which a slider covers. */
  readonly slider?: readonly [number, number];
}

export interface ChoiceKind<Option extends string = string> {
  readonly type: "choice";
  readonly options: readonly Option[];
}

/** The type of value for each kind that has no settings of its own. */
interface PlainValues {
  boolean: boolean;
  point: ExactPoint;
  /** A point that is interpolated on the screen, so that a pan looks steady during a zoom. */
  center: ExactPoint;
  zoom: Exact;
  iterations: number | "auto";
  color: string;
  /** The text of an expression, which is known to parse. */
  formula: string;
  /** The text of an expression in w, which is known to parse. */
  plane: string;
  palette: Palette;
  image: ImageSource;
}

type PlainKind = { [Type in keyof PlainValues]: { readonly type: Type } }[keyof PlainValues];

/** What a parameter holds. The kind decides how it is validated, how it interpolates and which control it gets. */
export type Kind = NumberKind | ChoiceKind | PlainKind;

export type ValueOf<K extends Kind> =
  K extends ChoiceKind<infer Option> ? Option : K extends PlainKind ? PlainValues[K["type"]] : number;

export type Value = ValueOf<Kind>;

/** Counts are kept in 32-bit floats, which hold whole numbers up to 2²⁴. */
export const MAX_ITERATIONS = 16_000_000;
/** log₁₀ of the least and the greatest zoom. */
export const LOG_ZOOM_RANGE = [-6, 20_000] as const;
/** The most digits in one coordinate of a point, on either side of its decimal point. */
export const MAX_DIGITS = 100_000;
export const MAX_COORDINATE = 1e9;

/** Whether a value is the text of an expression. */
export const isExpression = ({ type }: Kind): boolean => type === "formula" || type === "plane";

export function number(min: number, max: number, slider?: readonly [number, number]): NumberKind {
  return { type: "number", min, max, slider };
}

export function choice<const Option extends string>(...options: Option[]): ChoiceKind<Option> {
  return { type: "choice", options };
}
