import { keysOf } from "../base/lists.ts";
import { choice, type Kind, number, type ValueOf } from "../values/kinds.ts";

export type Group =
  | "Fractal"
  | "Free parameters"
  | "Camera"
  | "Colour"
  | "Outline"
  | "Light"
  | "Trap"
  | "Pattern"
  | "Interior"
  | "Warp"
  | "Lens"
  | "Grade"
  | "Screen";

/** A value that can be keyed. */
export interface Row<K extends Kind = Kind> {
  readonly kind: K;
  readonly initial: ValueOf<K>;
  readonly help: string;
}

export interface Parameter<K extends Kind = Kind> extends Row<K> {
  readonly group: Group;
}

function row<const K extends Kind>(group: Group, kind: K, initial: NoInfer<ValueOf<K>>, help: string): Parameter<K> {
  return { group, kind, initial, help };
}

const UNBOUNDED = 1e9;
const AMOUNT = number(0, 1, [0, 1]);
const DEGREES = number(-UNBOUNDED, UNBOUNDED, [-180, 180]);

/** Every parameter, once. The Scene type, validation, the schema, the panel, `--set` and the manual come from here. */
export const PARAMETERS = {
  mode: row(
    "Fractal",
    choice("julia", "mandelbrot"),
    "julia",
    "Whether a pixel's point is the first z (julia) or c (mandelbrot).",
  ),
  formula: row("Fractal", { type: "formula" }, "z^2 + c", "The next z, from z, c and the free parameters."),
  c: row("Fractal", { type: "point" }, [-0.8, 0.156], "The constant of a Julia set."),
  start: row(
    "Fractal",
    { type: "point" },
    [0, 0],
    "The first z in Mandelbrot mode; c, if it is 0 and the formula has a pole there.",
  ),
  iterations: row(
    "Fractal",
    { type: "iterations" },
    "auto",
    "Steps after which a point counts as inside; auto grows with the zoom.",
  ),
  bailout: row("Fractal", number(1.01, 1e18), 256, "The radius past which a point has escaped."),
  escape: row(
    "Fractal",
    choice("radius", "derivative", "derivative-lead"),
    "radius",
    "What is held against the bailout: z, or the sum of its derivatives, which shows structure inside the bulbs.",
  ),

  p: row(
    "Free parameters",
    number(-UNBOUNDED, UNBOUNDED, [0, 8]),
    2,
    "A real number for the formula, such as a power.",
  ),
  q: row(
    "Free parameters",
    number(-UNBOUNDED, UNBOUNDED, [0, 1]),
    0,
    "A real number for the formula, such as the amount of a blend.",
  ),
  r: row("Free parameters", number(-UNBOUNDED, UNBOUNDED, [-2, 2]), 1, "A real number for the formula."),
  a: row("Free parameters", { type: "point" }, [1, 0], "A complex number for the formula, such as a factor."),
  b: row("Free parameters", { type: "point" }, [0, 0], "A complex number for the formula."),

  center: row("Camera", { type: "center" }, [0, 0], "The point in the middle of the picture."),
  zoom: row("Camera", { type: "zoom" }, 1, "Magnification: a disc of radius 2/zoom fits the picture."),
  rotation: row("Camera", DEGREES, 0, "Degrees by which the camera is turned anticlockwise."),
  flip: row("Camera", { type: "boolean" }, false, "Points the imaginary axis down."),

  coloring: row(
    "Colour",
    choice("smooth", "bands", "ramp", "distance"),
    "smooth",
    "What picks a colour: the escape count continuously, in bands or once across the palette; or the distance from the set.",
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
  depthContrast: row(
    "Colour",
    AMOUNT,
    1,
    "Past a zoom of 1e12, where counts differ ever less, mixes the distance into the smooth colouring.",
  ),
  posterize: row("Colour", AMOUNT, 0, "Cuts the palette to a few flat colours."),
  posterizeColors: row(
    "Colour",
    number(1, 256, [2, 24]),
    6,
    "How many colours that leaves, to the nearest whole number.",
  ),

  outline: row("Outline", AMOUNT, 0, "Draws the set's edge and filaments as lines, from the estimated distance."),
  outlineWidth: row("Outline", number(0.01, 1e4, [0.5, 40]), 3, "How far the line fades out, in pixels at 1080p."),
  outlineColor: row("Outline", { type: "color" }, "black", "The colour of the line."),

  light: row("Light", AMOUNT, 0, "Lights the picture as a relief, with the set as its ridge."),
  lightAngle: row(
    "Light",
    DEGREES,
    135,
    "Where on the screen the light comes from, in degrees anticlockwise from the right.",
  ),
  lightHeight: row("Light", number(0, 90, [0, 90]), 40, "Degrees by which the light stands over the picture."),
  relief: row("Light", number(0.1, 1e6, [5, 400]), 80, "The width of the slopes, in pixels at 1080p."),
  shine: row("Light", AMOUNT, 0.5, "The strength of the highlights."),

  trap: row("Trap", AMOUNT, 0, "Colours each point by how near its orbit comes to a shape."),
  trapShape: row("Trap", choice("point", "line", "circle"), "point", "The shape."),
  trapCenter: row("Trap", { type: "point" }, [0, 0], "The point, a point on the line, or the circle's centre."),
  trapRadius: row("Trap", number(0, UNBOUNDED, [0, 2]), 0.5, "The circle's radius."),
  trapAngle: row("Trap", DEGREES, 0, "Degrees between the real axis and the line."),
  trapWidth: row("Trap", number(1e-9, 100, [0.001, 1]), 0.25, "The distance from the shape within which it glows."),

  trapFade: row("Trap", AMOUNT, 0, "Forgets early passes, which at depth are the same for every pixel."),

  stripes: row("Pattern", AMOUNT, 0, "Stripe average: streaks that stream out of the set."),
  stripeDensity: row("Pattern", number(1, 64, [1, 16]), 5, "Stripes in a turn round 0, to the nearest whole number."),
  decomposition: row("Pattern", AMOUNT, 0, "Binary decomposition: darkens the points that escape below the real axis."),

  interior: row("Interior", { type: "color" }, "black", "The colour of points that never escape."),
  interiorShading: row("Interior", AMOUNT, 0, "Colours those points from the palette instead."),
  interiorColoring: row(
    "Interior",
    choice("nearest", "angle", "period", "trap"),
    "nearest",
    "By what: how near the orbit comes to 0, from which side, or at which step; or by the trap.",
  ),

  mirror: row("Warp", AMOUNT, 0, "Folds the left half of the picture onto the right."),
  kaleidoscope: row("Warp", AMOUNT, 0, "Repeats one wedge of the picture round its middle."),
  kaleidoscopeFolds: row("Warp", number(1, 64, [2, 16]), 6, "Mirrored pairs of wedges in a turn."),
  kaleidoscopeAngle: row("Warp", DEGREES, 0, "The direction of a mirror, in degrees anticlockwise from the right."),
  tunnel: row("Warp", AMOUNT, 0, "Wraps the picture round the inside of a tube."),
  tunnelTravel: row(
    "Warp",
    number(-UNBOUNDED, UNBOUNDED, [0, 1]),
    0,
    "The way flown down the tube, which repeats at each whole number.",
  ),
  inversion: row("Warp", AMOUNT, 0, "Turns the picture inside out, so that what is far away comes to its middle."),

  bloom: row("Lens", number(0, 16, [0, 2]), 0, "Makes bright parts glow."),
  bloomThreshold: row("Lens", number(0, 16, [0, 1]), 0.4, "The light at which the glow begins; 1 is white."),
  bloomRadius: row("Lens", AMOUNT, 0.6, "How far the glow spreads."),
  aberration: row("Lens", number(0, 4, [0, 1]), 0, "Parts red from blue toward the edges."),
  vignette: row("Lens", AMOUNT, 0, "Darkens the corners."),

  shutter: row(
    "Lens",
    number(0, 360, [0, 360]),
    0,
    "Motion blur: degrees of each frame's time for which the shutter is open.",
  ),

  exposure: row("Grade", number(-16, 16, [-3, 3]), 0, "Stops of light: each doubles it."),
  contrast: row("Grade", number(0, 4, [0.5, 2]), 1, "Steepens the tones about middle grey."),
  saturation: row("Grade", number(0, 4, [0, 2]), 1, "The strength of the colours; 0 is grey."),
  flash: row("Grade", AMOUNT, 0, "Burns the picture out to white."),
  fade: row("Grade", AMOUNT, 0, "Fades the picture to a colour."),
  fadeColor: row("Grade", { type: "color" }, "black", "That colour."),

  grain: row("Screen", AMOUNT, 0, "Film grain."),
  grainSeed: row(
    "Screen",
    number(0, UNBOUNDED),
    0,
    "Picks the grain's pattern. While there is grain, it grows by 24 a second.",
  ),
  scanlines: row("Screen", AMOUNT, 0, "Dark lines, as on a tube."),
  scanlineCount: row("Screen", number(1, 4320, [30, 360]), 120, "Lines from top to bottom."),
  letterbox: row("Screen", AMOUNT, 0, "Slides black bars in."),
  letterboxAspect: row("Screen", number(0.1, 10, [1, 3]), 2.39, "The width over the height of what they leave."),
} as const;

export type ParameterName = keyof typeof PARAMETERS;

/** Everything that decides one frame. Plain JSON. */
export type Scene = { readonly [Name in ParameterName]: (typeof PARAMETERS)[Name]["initial"] };

export const PARAMETER_NAMES = keysOf(PARAMETERS);

export const DEFAULT_SCENE = Object.fromEntries(
  PARAMETER_NAMES.map((name) => [name, PARAMETERS[name].initial]),
) as Scene;
