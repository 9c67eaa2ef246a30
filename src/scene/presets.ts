import { keysOf } from "../base/lists.ts";
import { converges } from "./fractal.ts";
import { DEFAULT_SCENE, type Scene } from "./parameters.ts";

/** Parameters that a preset sets only if it needs them. Stored files rely on a preset leaving the others alone. */
const OPTIONAL_NAMES = ["escape", "start", "rotation", "roots", "light"] as const;

export type Preset = Pick<
  Scene,
  "formula" | "mode" | "c" | "center" | "zoom" | "flip" | "iterations" | "bailout" | "paletteScale"
> &
  Partial<Pick<Scene, (typeof OPTIONAL_NAMES)[number]>>;

function preset(formula: string, c: Scene["c"], view: Partial<Preset>): Preset {
  return {
    formula,
    c,
    mode: "julia",
    center: [0, 0],
    zoom: 1,
    flip: false,
    iterations: "auto",
    bailout: 256,
    paletteScale: 1,
    ...view,
  };
}

const mandelbrotPreset = (formula: string, view: Partial<Preset>): Preset =>
  preset(formula, [0, 0], { mode: "mandelbrot", ...view });

const BURNING_SHIP = "(abs(re(z)) + i*abs(im(z)))^2 + c";
const NOVA = "newton(z^3 - 1) + c";
const MAGNET = "((z^2 + c - 1)/(2z + c - 2))^2";
const MAGNET_2 = "((z^3 + 3(c - 1)z + (c - 1)(c - 2))/(3z^2 + 3(c - 2)z + (c - 1)(c - 2) + 1))^2";
const PHOENIX = "z^2 + c - zprev/2";
const BARNSLEY = "if(re(z), z - 1, z + 1)*c";
const MANOWAR = "z^2 + zprev + c";
/** The Spider moves its constant k to k/2 + z after each step. The last k is z − zprev², so it needs no variable. */
const SPIDER = "if(n - 1, z^2 + 1.5z - zprev^2/2, z^2 + c)";
const LAMBDA = "c*z*(1 - z)";

/** Formulas, each with a c and a view in which it looks good. */
export const PRESETS = {
  quadratic: preset("z^2 + c", [-0.8, 0.156], { zoom: 1.9 }),
  quintic: preset("z^5 + c", [0.8, 0.6], { zoom: 1.6, paletteScale: 1.3 }),
  exponential: preset("exp(z) + c", [-0.63, 0], { center: [0.9, 0], zoom: 1.25, bailout: 50, paletteScale: 1.2 }),
  sine: preset("sin(z)*z + c", [-0.88, 0.27], { zoom: 1.3, bailout: 50, paletteScale: 1.3 }),
  "double-exponential": preset("exp(exp(z)) + c", [0.72, 1.34], {
    center: [-0.5, 0],
    zoom: 1.1,
    bailout: 50,
    paletteScale: 1.3,
  }),
  "double-exponential-2": preset("exp(exp(z)) + c", [-0.15, 0.75], {
    center: [-0.6, 0.2],
    zoom: 1.1,
    bailout: 50,
    paletteScale: 1.3,
  }),
  cosine: preset("cos(z) + c", [0.21, 1.16], { zoom: 0.8, bailout: 50, paletteScale: 1.3 }),
  "cosine-over-z": preset("cos(z)/z + c", [-0.02, 1.34], { center: [0, -0.6], zoom: 1.1, bailout: 12 }),
  "log-over-z": preset("log(z)/z + c", [-1.08, 1.26], { zoom: 1.1, bailout: 10, iterations: 300 }),
  "burning-ship": mandelbrotPreset(BURNING_SHIP, {
    center: [-1.755, -0.03],
    zoom: 35,
    flip: true,
  }),
  tricorn: mandelbrotPreset("conj(z)^2 + c", { center: [-0.3, 0], zoom: 1.15, paletteScale: 1.6 }),
  hybrid: mandelbrotPreset(`z^2 + c; z^2 + c; ${BURNING_SHIP}`, { center: [-1.757, 0], zoom: 70, paletteScale: 0.8 }),
  newton: preset("newton(z^3 - 1)", [0, 0], { escape: "converge", zoom: 1.8, roots: 1, light: 0.6 }),
  "newton-mandelbrot": mandelbrotPreset("newton(z^3 + (c - 1)z - c)", {
    escape: "converge",
    center: [0.302, 1.645],
    zoom: 30,
    paletteScale: 1.5,
  }),
  nova: mandelbrotPreset(NOVA, { escape: "converge", start: [1, 0], center: [-0.45, 0], zoom: 2.7, paletteScale: 1.5 }),
  "nova-julia": preset(NOVA, [-0.41, 0.27], { escape: "converge", center: [0.9, -0.5], zoom: 1.3, paletteScale: 1.4 }),
  magnet: mandelbrotPreset(MAGNET, { escape: "either", center: [1.3, 0], zoom: 1.1, rotation: 90, paletteScale: 1.2 }),
  "magnet-julia": preset(MAGNET, [1.15, 1.45], { escape: "either", center: [-1.1, 0.6], zoom: 0.5, paletteScale: 1.5 }),
  "magnet-2": mandelbrotPreset(MAGNET_2, { escape: "either", center: [1.75, 0], zoom: 4, paletteScale: 1.2 }),
  "magnet-2-julia": preset(MAGNET_2, [1.4, 0.95], {
    escape: "either",
    center: [-0.5, 0],
    zoom: 0.3,
    paletteScale: 1.5,
  }),
  phoenix: preset(PHOENIX, [0.5667, 0], { zoom: 2.4, rotation: 90 }),
  "phoenix-mandelbrot": mandelbrotPreset(PHOENIX, { center: [-0.5, 0], zoom: 1.9, paletteScale: 1.3 }),
  barnsley: preset(BARNSLEY, [1.02, 1], { zoom: 1.1, bailout: 16, paletteScale: 1.1 }),
  "barnsley-mandelbrot": mandelbrotPreset(BARNSLEY, { zoom: 1.3, bailout: 4, paletteScale: 1.3 }),
  manowar: mandelbrotPreset(MANOWAR, { center: [-0.2, 0], zoom: 5.5 }),
  "manowar-julia": preset(MANOWAR, [0.0372, 0.0272], { center: [-0.3, 0], zoom: 2.2 }),
  spider: mandelbrotPreset(SPIDER, { center: [-0.7, 0], zoom: 1.7 }),
  "spider-julia": preset(SPIDER, [-0.4, 0.3], { zoom: 1.8 }),
  lambda: mandelbrotPreset(LAMBDA, { start: [0.5, 0], center: [1, 0], zoom: 1.05, paletteScale: 1.3 }),
  "lambda-julia": preset(LAMBDA, [0.85, 0.6], { center: [0.5, 0], zoom: 2.1, rotation: 45 }),
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

/** Expands `preset` into its parameters. A value that is written beside the preset wins. */
export function withPreset({ preset: name, ...values }: Partial<Scene> & { preset?: PresetName }): Partial<Scene> {
  return { ...(name && PRESETS[name]), ...values };
}

/** The presets whose formula draws a picture without the rest of the preset, one for each formula. */
export const FORMULA_PRESETS = keysOf(PRESETS).filter((name, _, names) => {
  const { formula, escape: ending, start } = PRESETS[name];
  return !ending && !start && name === names.find((each) => PRESETS[each].formula === formula);
});

/** The preset that a scene's formula comes from. Of several, it is the one with the scene's mode and c. */
export function presetOf({ formula, mode, c }: Partial<Scene>): PresetName | undefined {
  const names = keysOf(PRESETS).filter((name) => PRESETS[name].formula === formula);
  const inMode = names.filter((name) => PRESETS[name].mode === mode);
  return inMode.find((name) => PRESETS[name].c.join() === c?.join()) ?? inMode[0] ?? names[0];
}

/**
 * The values with which a menu or a knob takes a scene to a preset. Besides the preset's own, they put back the defaults
 * of what the scene's last preset needed and this one does not, so that one preset undoes another.
 */
export function switchToPreset(scene: Scene, name: PresetName): Partial<Scene> {
  const lastName = presetOf(scene);
  const last: Partial<Preset> = lastName ? PRESETS[lastName] : {};
  const isLeftOver = (key: keyof Preset): boolean =>
    key === "escape" ? converges(scene) : key in last && String(last[key]) === String(scene[key]);
  return {
    ...Object.fromEntries(OPTIONAL_NAMES.filter(isLeftOver).map((key) => [key, DEFAULT_SCENE[key]])),
    ...PRESETS[name],
  };
}
