// The timelines of the picture of trails on docs/effects.md, each of which is drawn at 3 s.

const NEON = { palette: ["black"], outline: 1, outlineWidth: 5, iterations: 300, trails: 4, bloom: 0.5, exposure: 0.7 };

export const TRAILS_TIMELINES = [
  {
    scene: {
      ...NEON,
      outlineColor: "#ff8a3d",
      c: [-0.162, 1.04],
      zoom: 1.2,
      trailsZoom: 3.2,
      trailsTurn: 70,
      trailsHue: -200,
    },
  },
  {
    scene: {
      ...NEON,
      outlineColor: "#7fe6ff",
      c: [-0.12, 0.75],
      zoom: 2.6,
      trailsZoom: 0.25,
      trailsTurn: 100,
      trailsHue: 140,
    },
  },
  {
    scene: {
      ...NEON,
      outlineColor: "#ffe0a0",
      outlineWidth: 7,
      zoom: 1.55,
      trailsZoom: 1.5,
      trailsHue: -230,
      exposure: 1.2,
    },
    drivers: { c: "0.62 exp(i (1.3 + 0.25t)) (t/3)^1.2", rotation: "40t + 25" },
  },
  {
    scene: {
      palette: "gold",
      paletteScale: 0.6,
      light: 0.7,
      zoom: 1.5,
      trails: 3,
      trailsZoom: 3,
      trailsTurn: -70,
      bloom: 0.3,
      contrast: 1.25,
      vignette: 0.4,
    },
  },
];
