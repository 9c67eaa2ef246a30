import { keysOf } from "../base/lists.ts";
import { choice, type Kind, number, type ValueOf } from "./kinds.ts";

export type Group = "Fractal" | "Camera" | "Colour";

export interface Parameter<K extends Kind = Kind> {
  readonly group: Group;
  readonly kind: K;
  readonly initial: ValueOf<K>;
  readonly help: string;
}

function row<const K extends Kind>(group: Group, kind: K, initial: NoInfer<ValueOf<K>>, help: string): Parameter<K> {
  return { group, kind, initial, help };
}

const UNBOUNDED = 1e9;

/** Every parameter, once. The Scene type, validation, the schema, the panel, `--set` and the manual come from here. */
export const PARAMETERS = {
  mode: row(
    "Fractal",
    choice("julia", "mandelbrot"),
    "julia",
    "Whether a pixel's point is the first z (julia) or c (mandelbrot).",
  ),
  c: row("Fractal", { type: "point" }, [-0.8, 0.156], "The constant of a Julia set."),
  start: row("Fractal", { type: "point" }, [0, 0], "The first z in Mandelbrot mode."),
  iterations: row(
    "Fractal",
    { type: "iterations" },
    "auto",
    "Steps after which a point counts as inside; auto grows with the zoom.",
  ),
  bailout: row("Fractal", number(1.01, 1e18), 256, "The radius past which a point has escaped."),

  center: row("Camera", { type: "center" }, [0, 0], "The point in the middle of the picture."),
  zoom: row("Camera", { type: "zoom" }, 1, "Magnification: a disc of radius 2/zoom fits the picture."),
  rotation: row(
    "Camera",
    number(-UNBOUNDED, UNBOUNDED, [-180, 180]),
    0,
    "Degrees by which the camera is turned anticlockwise.",
  ),
  flip: row("Camera", { type: "boolean" }, false, "Points the imaginary axis down."),

  coloring: row(
    "Colour",
    choice("smooth", "bands", "ramp"),
    "smooth",
    "How the escape count picks a colour: continuously, a colour a count, or once across the palette.",
  ),
  palette: row(
    "Colour",
    { type: "palette" },
    "ember",
    "The colours: a built-in name, or a list of CSS colours or of stops.",
  ),
  paletteOffset: row(
    "Colour",
    number(-UNBOUNDED, UNBOUNDED, [0, 1]),
    0,
    "Shifts the colours, in turns of the palette.",
  ),
  paletteScale: row("Colour", number(-1e6, 1e6, [0, 8]), 1, "Density of the colours."),
  interior: row("Colour", { type: "color" }, "black", "The colour of points that never escape."),
} as const;

export type ParameterName = keyof typeof PARAMETERS;

/** Everything that decides one frame. Plain JSON. */
export type Scene = { readonly [Name in ParameterName]: (typeof PARAMETERS)[Name]["initial"] };

export const PARAMETER_NAMES = keysOf(PARAMETERS);

export const DEFAULT_SCENE = Object.fromEntries(
  PARAMETER_NAMES.map((name) => [name, PARAMETERS[name].initial]),
) as Scene;
