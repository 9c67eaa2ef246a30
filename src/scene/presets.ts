import type { Scene } from "./parameters.ts";

export type Preset = Pick<
  Scene,
  "formula" | "mode" | "c" | "center" | "zoom" | "flip" | "iterations" | "bailout" | "paletteScale"
>;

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

/** Formulas, each with a c and a view in which it looks good. All set the same parameters, so one undoes another. */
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
  "burning-ship": preset("(abs(re(z)) + i*abs(im(z)))^2 + c", [0, 0], {
    mode: "mandelbrot",
    center: [-1.755, -0.03],
    zoom: 35,
    flip: true,
  }),
  tricorn: preset("conj(z)^2 + c", [0, 0], { mode: "mandelbrot", center: [-0.3, 0], zoom: 1.15, paletteScale: 1.6 }),
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

/** Expands `preset` into its parameters. A value that is written beside the preset wins. */
export function withPreset({ preset: name, ...values }: Partial<Scene> & { preset?: PresetName }): Partial<Scene> {
  return { ...(name && PRESETS[name]), ...values };
}
