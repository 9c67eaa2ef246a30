// These hold for every effect and colouring in the lists, so a new one is checked without a test of its own.
import { afterEach, describe, expect, test } from "vitest";
import { assertDistinctNames, glslFileOf } from "../../src/features/feature.ts";
import { statisticsOf } from "../../src/passes/iterate/statistics.ts";
import { COLORINGS, EFFECTS, readsNeighbors } from "../../src/scene/features.ts";
import { DEFAULT_SCENE, PARAMETERS } from "../../src/scene/parameters.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import minibrot from "../reference/deep-minibrot-1e100.json";
import { fractionDiffering } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const lab = openLab("cpu");
const SIZE = { width: 48, height: 36 };
const VIEW = { mode: "mandelbrot", center: [-0.6, 0], iterations: 100 };

const turnedOn = ({ name, parameters }) => ({ [name]: parameters[name].initial === 0 ? 0.9 : 0.5 });
const glslOf = (folder, feature) => SHADER_FILES[`/${glslFileOf(folder, feature)}`];
const uniformsIn = (glsl) => [...glsl.matchAll(/^uniform \w+ (\w+)/gm)].map(([, name]) => name).sort();
const byName = (features) => features.map((feature) => [feature.name, feature]);

test("no two features declare the same parameter", () => {
  const names = [...EFFECTS, ...COLORINGS].flatMap(({ parameters }) => Object.keys(parameters));
  expect(names).toEqual([...new Set(names)]);
});

test("a feature cannot take the name of a core parameter", () => {
  const feature = { posterize: PARAMETERS.vignette };
  expect(() => assertDistinctNames([PARAMETERS, feature])).toThrow('"posterize" is declared twice');
});

describe.each(byName(EFFECTS))("the effect %s", (_, effect) => {
  test("gives a value to each uniform that its GLSL declares, and to no other", () => {
    expect(Object.keys(effect.uniforms(DEFAULT_SCENE, SIZE)).sort()).toEqual(uniformsIn(glslOf("effects", effect)));
  });

  test("declares that it reads its neighbours exactly if its GLSL samples the frame or the glow", () => {
    const samples = /\b(texture\w*|texelFetch|fetch)\((frame|glow)\b/.test(glslOf("effects", effect));
    expect(readsNeighbors(effect)).toBe(samples);
  });

  if (readsNeighbors(effect)) return;

  test("changes the picture on the CPU engine", () => {
    const plain = lab("draw", VIEW, SIZE);
    expect(fractionDiffering(lab("draw", { ...VIEW, ...turnedOn(effect) }, SIZE), plain, 1)).toBeGreaterThan(0.01);
  });
});

describe.each(byName(COLORINGS))("the colouring %s", (_, coloring) => {
  const scene = { ...DEFAULT_SCENE, ...turnedOn(coloring) };

  test("gives a value to each uniform that its GLSL declares, and to no other", () => {
    const shading = coloring.uniforms(scene, { camera: scene, size: SIZE, pixelScale: 1, srgbOf: () => [0, 0, 0] });
    const iterating = statisticsOf(scene).map(({ statistic, settings }) => statistic.uniforms?.(settings));
    expect(Object.keys(Object.assign({}, shading, ...iterating)).sort()).toEqual(
      uniformsIn(glslOf("colorings", coloring)),
    );
  });

  test("changes the picture on the CPU engine", () => {
    const wide = { ...VIEW, ...coloring.example, outlineWidth: 100 };
    const plain = lab("draw", wide, SIZE);
    expect(fractionDiffering(lab("draw", { ...wide, ...turnedOn(coloring) }, SIZE), plain, 1)).toBeGreaterThan(0.01);
  });
});

describe.each(byName(COLORINGS.filter(({ statistic }) => statistic?.optimisations?.bla)))(
  "the BLA summary of %s",
  (_, coloring) => {
    const { optimisations } = coloring.statistic;
    const { bla } = optimisations;
    afterEach(() => {
      optimisations.bla = bla;
    });

    // A summary is worked out in TypeScript, and the steps that it stands for in GLSL.
    test.each([
      ["beside c = i, where few steps follow the last BLA step", { mode: "mandelbrot", center: [0, 1], zoom: 1e30 }],
      ["in a minibrot", minibrot.timeline.scene],
    ])("gives the picture that taking every step gives, %s", (_, place) => {
      const view = { ...place, ...turnedOn(coloring), trapShape: "circle", interiorColoring: "period" };
      const size = { width: 12, height: 8 };
      const summarised = lab("draw", view, size);
      optimisations.bla = undefined;
      expect(fractionDiffering(lab("draw", view, size), summarised, 2)).toBeLessThan(0.05);
    });
  },
);
