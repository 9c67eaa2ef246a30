import { keysOf } from "../base/lists.ts";
import { COLORING_LIST } from "../features/colorings/list.ts";
import { EFFECT_LIST } from "../features/effects/list.ts";
import { assertDistinctNames, parametersOf } from "../features/feature.ts";
import { TRAILS_PARAMETERS } from "../features/trails.ts";
import { WARP_PARAMETERS } from "../features/warps.ts";
import { choice, number } from "../values/kinds.ts";
import { LANDSCAPE_PARAMETERS } from "../values/landscape.ts";
import {
  AMOUNT,
  DEGREES,
  GROUPS,
  type ParameterTable,
  parameter,
  UNBOUNDED,
  type ValuesOf,
} from "../values/parameter.ts";
import { PROJECTION_PARAMETERS } from "../values/projection.ts";

/** The parameters of the fractal, the camera and the palette. Each feature declares its own, in src/features/. */
const CORE_PARAMETERS = {
  mode: parameter(
    "Fractal",
    choice("julia", "mandelbrot"),
    "julia",
    "Whether a pixel's point is the first z (julia) or c (mandelbrot).",
  ),
  formula: parameter(
    "Fractal",
    { type: "formula" },
    "z^2 + c",
    "The next z, from z, c and the free parameters. Formulas with a semicolon between them take turns.",
  ),
  c: parameter("Fractal", { type: "point" }, [-0.8, 0.156], "The constant of a Julia set."),
  start: parameter(
    "Fractal",
    { type: "point" },
    [0, 0],
    "The first z in Mandelbrot mode; c, if it is 0 and the formula has a pole there.",
  ),
  iterations: parameter(
    "Fractal",
    { type: "iterations" },
    "auto",
    "Steps after which a point counts as inside; auto grows with the zoom.",
  ),
  bailout: parameter("Fractal", number(1.01, 1e18), 256, "The radius past which a point has escaped."),
  escape: parameter(
    "Fractal",
    choice("radius", "derivative", "derivative-lead", "converge", "either"),
    "radius",
    "What ends an orbit: z passing the bailout, the sum of its derivatives doing so, z converging, or either escaping or converging.",
  ),
  tolerance: parameter(
    "Fractal",
    number(1e-12, 1e3, [0.0001, 0.1]),
    0.001,
    "An orbit has converged when a step moves it by less than this.",
  ),

  p: parameter(
    "Free parameters",
    number(-UNBOUNDED, UNBOUNDED, [0, 8]),
    2,
    "A real number for the formula, such as a power.",
  ),
  q: parameter(
    "Free parameters",
    number(-UNBOUNDED, UNBOUNDED, [0, 1]),
    0,
    "A real number for the formula, such as the amount of a blend.",
  ),
  r: parameter("Free parameters", number(-UNBOUNDED, UNBOUNDED, [-2, 2]), 1, "A real number for the formula."),
  a: parameter("Free parameters", { type: "point" }, [1, 0], "A complex number for the formula, such as a factor."),
  b: parameter("Free parameters", { type: "point" }, [0, 0], "A complex number for the formula."),

  center: parameter("Camera", { type: "center" }, [0, 0], "The point in the middle of the picture."),
  zoom: parameter("Camera", { type: "zoom" }, 1, "Magnification: a disc of radius 2/zoom fits the picture."),
  rotation: parameter("Camera", DEGREES, 0, "Degrees by which the camera is turned anticlockwise."),
  flip: parameter("Camera", { type: "boolean" }, false, "Points the imaginary axis down."),

  plane: parameter(
    "Projection",
    { type: "plane" },
    "w",
    "The pixel's point, from the camera's w and the free parameters: an expression such as 1/w, or a ready-made plane's name.",
  ),
  ...PROJECTION_PARAMETERS,
  globeLight: parameter("Projection", AMOUNT, 1, "Shades a globe as a ball, by lightAngle, lightHeight and shine."),
  background: parameter("Projection", { type: "color" }, "black", "The colour round a globe or a dome master."),
  ...LANDSCAPE_PARAMETERS,

  coloring: parameter(
    "Colour",
    choice("smooth", "bands", "ramp", "distance"),
    "smooth",
    "What picks a colour: the escape count continuously, in bands or once across the palette; or the distance from the set.",
  ),
  palette: parameter(
    "Colour",
    { type: "palette" },
    "ember",
    "The colours: a built-in name, or a list of CSS colours or of stops.",
  ),
  paletteOffset: parameter(
    "Colour",
    number(-UNBOUNDED, UNBOUNDED, [0, 1]),
    0,
    "Shifts the colours, in turns of the palette.",
  ),
  paletteScale: parameter("Colour", number(-1e6, 1e6, [0, 8]), 1, "Density of the colours."),
  depthContrast: parameter(
    "Colour",
    AMOUNT,
    1,
    "Past a zoom of 1e12, where counts differ ever less, mixes the distance into the smooth colouring.",
  ),
  countOffset: parameter(
    "Colour",
    number(-UNBOUNDED, UNBOUNDED, [0, 1000]),
    0,
    "Steps taken off each count before it is coloured. Keyed with the zoom, it keeps the colours of a shallower view.",
  ),
  countLimit: parameter(
    "Colour",
    number(0, UNBOUNDED, [0, 5000]),
    0,
    "Counts past this, after the offset, are coloured as the interior, and the ramp ends here. 0 is the iteration limit.",
  ),
  depthOffset: parameter(
    "Colour",
    number(-UNBOUNDED, UNBOUNDED, [0, 100]),
    0,
    "Powers of ten taken off the zoom before the distance from the set is coloured.",
  ),
  posterize: parameter("Colour", AMOUNT, 0, "Cuts the palette to a few flat colours."),
  posterizeColors: parameter(
    "Colour",
    number(1, 256, [2, 24]),
    6,
    "How many colours that leaves, to the nearest whole number.",
  ),

  interior: parameter("Interior", { type: "color" }, "black", "The colour of points that never escape."),
} as const;

/** Motion blur is no post effect: it spreads a frame's samples over time. See src/timeline/evaluate/shutter.ts. */
const MOTION_BLUR_PARAMETERS = {
  shutter: parameter(
    "Lens",
    number(0, 360, [0, 360]),
    0,
    "Motion blur: degrees of each frame's time for which the shutter is open.",
  ),
} as const;

function sortedByGroup<Table extends ParameterTable>(table: Table): Table {
  const entries = Object.entries(table).sort(([, a], [, b]) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
  return Object.fromEntries(entries) as Table;
}

assertDistinctNames([
  CORE_PARAMETERS,
  WARP_PARAMETERS,
  TRAILS_PARAMETERS,
  MOTION_BLUR_PARAMETERS,
  ...[...COLORING_LIST, ...EFFECT_LIST].map(({ parameters }) => parameters),
]);

/** Every parameter of a scene. The Scene type, validation, the schema, the panel, `--set` and the manual come from this. */
export const PARAMETERS = sortedByGroup({
  ...CORE_PARAMETERS,
  ...parametersOf(COLORING_LIST),
  ...WARP_PARAMETERS,
  ...TRAILS_PARAMETERS,
  ...parametersOf(EFFECT_LIST),
  ...MOTION_BLUR_PARAMETERS,
});

export type ParameterName = keyof typeof PARAMETERS;

/** A value for every parameter, which is all that decides one shot's picture at one moment. Plain JSON. */
export type Scene = ValuesOf<typeof PARAMETERS>;

export const PARAMETER_NAMES = keysOf(PARAMETERS);

export const DEFAULT_SCENE = Object.fromEntries(
  PARAMETER_NAMES.map((name) => [name, PARAMETERS[name].initial]),
) as Scene;
