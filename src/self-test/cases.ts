// The self-test's scenes: one for each kernel, and one for each look. `npm run answers` stores what each should look like.

import type { Feature } from "../features/feature.ts";
import type { Size } from "../math/geometry.ts";
import type { RenderRequest } from "../passes/render-request.ts";
import { withRunUp } from "../passes/trails.ts";
import { zoomImageOf } from "../passes/zoom/zoom-image.ts";
import { COLORINGS, EFFECTS } from "../scene/features.ts";
import { BLEND_MODES, type LayeredScene, MASKS, MAX_LAYERS, type ShownLayer } from "../scene/layers.ts";
import { DEFAULT_SCENE, PARAMETERS, type Scene } from "../scene/parameters.ts";
import type { Blend, PictureTree } from "../timeline/model/picture-tree.ts";
import { stillOf } from "../timeline/model/timeline.ts";
import { logPixelStep } from "../values/camera.ts";

export interface TestCase {
  readonly name: string;
  readonly shots: PictureTree<RenderRequest>;
}

const SIZE: Size = { width: 96, height: 54 };
/** The smallest picture whose orbits end in a Julia map. */
const MAPPED_SIZE: Size = { width: 256, height: 144 };

const JULIA: Partial<Scene> = { c: [-0.5, 0.56], iterations: 200, zoom: 1.6 };
const MANDELBROT: Partial<Scene> = { mode: "mandelbrot", center: [-0.7, 0.1], zoom: 1.5, iterations: 200 };
const BURNING_SHIP = "(abs(re(z)) + i*abs(im(z)))^2 + c";
const MAGNET = "((z^2 + c - 1)/(2z + c - 2))^2";
/** The Mandelbrot set has detail at every depth round c = i, and the orbits there are short. */
const DEEP: Partial<Scene> = { mode: "mandelbrot", center: [0, 1], zoom: 1e40, iterations: 400, paletteScale: 3 };

function shotOf(scene: Partial<Scene>, request: Partial<RenderRequest> = {}): RenderRequest {
  return { scene: { ...DEFAULT_SCENE, ...scene }, size: SIZE, samples: 4, ...request };
}

const caseOf = (name: string, scene: Partial<Scene>, request?: Partial<RenderRequest>): TestCase => ({
  name,
  shots: shotOf(scene, request),
});

/** A case that is resampled from a zoom image with one sample in the middle of each pixel. */
function zoomImageCase(name: string, values: Partial<Scene>): TestCase {
  const { scene } = shotOf(values);
  const outer = zoomImageOf(scene, scene.center, SIZE, logPixelStep(scene, SIZE));
  return caseOf(name, scene, { samples: 1, sources: { outer, blend: 0, taps: 1 } });
}

function transitionCase(type: Blend["type"]): TestCase {
  return { name: type, shots: { under: shotOf(MANDELBROT), over: shotOf(JULIA), blend: { type, progress: 0.5 } } };
}

/** A view that holds still, under echoes of itself. */
function trailsCase(): TestCase {
  const { scene } = shotOf({ ...JULIA, trails: 2, trailsZoom: 4, trailsTurn: 120, trailsHue: 400 });
  const requestOf = withRunUp(() => shotOf(scene), 24);
  return { name: "trails", shots: requestOf({ shotTimeline: stillOf(scene), time: 0.5, scene }) };
}

/** Every blend mode and mask in two stacks, and a third of layers that have fields of their own. */
function layerCases(): TestCase[] {
  const layers = BLEND_MODES.slice(1).map(
    (blend, index): ShownLayer => ({
      blend,
      opacity: 0.4,
      mask: [undefined, ...MASKS][index % 4],
      scene: { paletteOffset: 0.23 * (index + 1), interior: index % 2 ? "teal" : "orange" },
    }),
  );
  const withLayers = (stack: readonly ShownLayer[]): Partial<LayeredScene> => ({ ...MANDELBROT, layers: stack });
  return [
    caseOf("layers that darken and lighten", withLayers(layers.slice(0, MAX_LAYERS))),
    caseOf("layers that mix", withLayers(layers.slice(MAX_LAYERS)), { samples: 1 }),
    caseOf("layers of two fractals", {
      ...withLayers([
        { blend: "normal", opacity: 0.5, scene: { coloring: "smooth", light: 1, trapShape: "line" } },
        { blend: "screen", opacity: 1, mask: "interior", scene: { mode: "julia", c: [-0.5, 0.56] } },
      ]),
      coloring: "bands",
      trap: 0.5,
    }),
  ];
}

/** A feature turned well up, once for each option of its choices. */
function featureCases({ name, parameters, example }: Feature): TestCase[] {
  const kind = parameters[name]?.kind;
  const amount = kind?.type === "number" ? 0.8 * Math.min(kind.max, 3 * (kind.slider?.[1] ?? kind.max)) : true;
  const turnedOn = { ...MANDELBROT, ...example, [name]: amount };
  const options = Object.entries(parameters).flatMap(([parameter, { kind, initial }]) =>
    (kind.type === "choice" ? kind.options : [])
      .filter((option) => option !== initial)
      .map((option) => caseOf(`${name}, ${option}`, { ...turnedOn, [parameter]: option })),
  );
  return [caseOf(name, turnedOn), ...options];
}

/** Two cases that between them take most of the fast paths, and compile in about a second. */
export function quickCases(): TestCase[] {
  return [
    caseOf("Mandelbrot set", MANDELBROT, { samples: 16, isAdaptive: true }),
    caseOf("lit and striped Julia set", { ...JULIA, light: 0.8, stripes: 0.6 }, { size: MAPPED_SIZE }),
  ];
}

function kernelCases(): TestCase[] {
  const everyColoring = Object.fromEntries(COLORINGS.map(({ name }) => [name, 0.4]));
  return [
    caseOf("Julia set, one sample", JULIA, { samples: 1 }),
    caseOf("Burning Ship", { ...MANDELBROT, formula: BURNING_SHIP, center: [-0.5, -0.5], light: 0.6 }),
    caseOf("fractional power", { ...MANDELBROT, formula: "z^2.5 + c" }),
    caseOf("sine", { formula: "c*sin(z)", c: [1, 0.3], zoom: 0.6, iterations: 60, outline: 0.5 }),
    caseOf("pole", { formula: "z^2 + c/z^2", c: [-0.01, 0.02], zoom: 1.6, iterations: 60 }),
    caseOf("escape by derivative", { ...MANDELBROT, escape: "derivative", bailout: 1000 }),
    caseOf("Nova", { ...MANDELBROT, formula: "newton(z^3 - 1) + c", start: [1, 0], escape: "converge", light: 0.6 }),
    caseOf("Magnet", { ...MANDELBROT, formula: MAGNET, center: [1.3, 0], zoom: 0.8, escape: "either" }),
    caseOf("hybrid with zprev, pixel and n", {
      ...JULIA,
      formula: "z^2 + c - 0.3zprev; if(n - 4, conj(z)^2 + c, z^2 + 0.5pixel)",
      c: [0.3, 0.1],
      light: 0.6,
    }),
    caseOf("hybrid of two powers", { ...MANDELBROT, formula: "z^2 + c; z^3 + c", center: [0, 0] }),
    caseOf("orbits of several draws", { ...MANDELBROT, ...everyColoring, iterations: 14_000 }, { samples: 1 }),
    caseOf("deep zoom", DEEP),
    caseOf("deep zoom past doubles", { ...DEEP, zoom: "1e400", iterations: 1500 }, { samples: 1 }),
    caseOf("deep Julia set", { ...DEEP, mode: "julia", c: [0, 1], center: [0, 1], light: 0.6 }),
    caseOf("deep Burning Ship", {
      ...DEEP,
      ...everyColoring,
      formula: BURNING_SHIP,
      center: ["-1.772231624289167524399820256936389894599940410797", "-0.05744005773299416794535948605548191009904"],
    }),
    caseOf("deep hybrid", {
      ...DEEP,
      formula: `z^3 + c; conj(z)^2 + c; ${BURNING_SHIP}; z^5 + c; z^2 + c`,
      center: ["0.95287382437833309185625", "-1.42395022618000755808125"],
      zoom: 1e20,
      light: 0.6,
    }),
    zoomImageCase("zoom image", { ...DEEP, stripes: 0.6, triangleAverage: 0.3 }),
  ];
}

export function allCases(): TestCase[] {
  const { kind, initial } = PARAMETERS.coloring;
  return [
    ...quickCases(),
    ...kernelCases(),
    ...kind.options
      .filter((coloring) => coloring !== initial)
      .map((coloring) => caseOf(`coloring, ${coloring}`, { ...MANDELBROT, coloring, iterations: 30 })),
    ...[...COLORINGS, ...EFFECTS].flatMap(featureCases),
    caseOf("red, green and blue from formulas", {
      ...MANDELBROT,
      iterations: 12,
      formulaColor: 1,
      exteriorFormula: "n/12; abs(c)/2; 0.5",
      interiorShading: 1,
      interiorColoring: "formula",
      interiorFormula: "abs(z); 0.3; abs(zprev)",
    }),
    caseOf("mirror", { ...MANDELBROT, mirror: 1 }),
    caseOf("kaleidoscope", { ...MANDELBROT, kaleidoscope: 1 }),
    caseOf("tunnel and inversion", { ...MANDELBROT, tunnel: 0.5, inversion: 0.2 }),
    caseOf("plane", { ...MANDELBROT, plane: "1/(w + 0.3conj(w))", center: [1, 0], zoom: 1, light: 0.6 }),
    caseOf("globe", { ...JULIA, projection: "sphere", tilt: 40, light: 0.6, background: "navy" }),
    caseOf("dome master of a deep zoom", { ...DEEP, projection: "dome", tilt: 30 }),
    caseOf("panorama", { ...JULIA, projection: "equirectangular", tilt: 60, outline: 0.6, bloom: 1 }),
    trailsCase(),
    caseOf("landscape", { ...MANDELBROT, terrain: 1, tilt: 75, lightHeight: 15 }),
    zoomImageCase("valleys from a zoom image", { ...MANDELBROT, terrain: -1, tilt: 50 }),
    ...layerCases(),
    transitionCase("crossfade"),
    transitionCase("wipe"),
  ];
}
