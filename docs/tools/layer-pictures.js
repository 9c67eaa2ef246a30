// The timelines of the stills on docs/layers.md.

/** A grey relief, which in "overlay" adds light and shade to any colours. */
const RELIEF = { palette: ["#808080"], light: 1, shine: 0.9 };

export const LAYER_STILLS = [
  {
    scene: {
      mode: "mandelbrot",
      center: [-0.7453, 0.1127],
      zoom: 3400,
      palette: "ocean",
      paletteScale: 0.6,
      stripes: 1,
    },
    layers: [
      { blend: "overlay", scene: { ...RELIEF, stripes: 0 } },
      {
        blend: "screen",
        opacity: 0.9,
        scene: { palette: ["black"], light: 0, outline: 1, outlineColor: "#ffb02e", outlineWidth: 2 },
      },
    ],
  },
  {
    scene: { c: [-0.4, 0.6], zoom: 2.2, palette: "steel", paletteScale: 0.5, light: 1, stripes: 0.7 },
    layers: [
      { blend: "color", scene: { palette: "ember", paletteScale: 1.4, coloring: "distance", light: 0, stripes: 0 } },
    ],
  },
  {
    scene: {
      mode: "mandelbrot",
      center: [-0.62, 0],
      zoom: 2.2,
      palette: "glacier",
      paletteScale: 0.45,
      paletteOffset: 0.12,
      stripes: 1,
      outline: 1,
      outlineColor: "#ffd28a",
      outlineWidth: 4,
    },
    layers: [
      {
        mask: "interior",
        scene: {
          mode: "julia",
          c: [-0.8, 0.156],
          center: [0.27, 0],
          zoom: 5,
          palette: "gold",
          paletteScale: 0.6,
          paletteOffset: 0,
          stripes: 0,
          outline: 0,
          light: 0.8,
        },
      },
    ],
  },
  {
    scene: { formula: "newton(z^5 - 1)", escape: "converge", zoom: 1.4, roots: 1, palette: "ocean" },
    layers: [
      { blend: "soft-light", scene: { roots: 0, palette: "steel", paletteScale: 9, coloring: "bands" } },
      { blend: "overlay", scene: { ...RELIEF, coloring: "smooth" } },
    ],
  },
  {
    scene: {
      mode: "mandelbrot",
      center: [-0.10109636, 0.95628651],
      zoom: 9000,
      palette: ["#fff9ea"],
      outline: 1,
      outlineColor: "#1a1530",
      outlineWidth: 3,
    },
    layers: [
      {
        blend: "multiply",
        opacity: 0.85,
        scene: { outline: 0, palette: "pastel", paletteScale: 1.5, paletteOffset: 0.6, stripes: 1 },
      },
      { blend: "multiply", opacity: 0.2, scene: { palette: ["white"], stripes: 0, decomposition: 1 } },
    ],
  },
  {
    scene: {
      c: [-0.7269, 0.1889],
      center: [0.3, -0.1],
      zoom: 5,
      iterations: 1200,
      palette: "royal",
      paletteScale: 0.35,
      light: 0.8,
    },
    layers: [
      {
        blend: "color-dodge",
        opacity: 0.7,
        mask: "luma",
        scene: { palette: "gold", stripes: 1, stripeDensity: 3, light: 0 },
      },
    ],
  },
];

/**
 * A picture with no layer, and then with one layer in each of these modes.
 * @type {(modes: string[]) => object[]}
 */
export const blendStills = (modes) =>
  [undefined, ...modes].map((blend) => ({
    scene: {
      c: [0.285, 0.01],
      center: [-0.05, 0.5],
      zoom: 4,
      iterations: 500,
      palette: "ocean",
      paletteScale: 0.8,
      paletteOffset: 0.15,
      light: 0.7,
    },
    layers: blend
      ? [{ blend, scene: { palette: "ember", paletteScale: 0.6, paletteOffset: 0.35, stripes: 1, light: 0 } }]
      : [],
  }));
