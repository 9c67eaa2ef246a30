import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { log10 } from "../../src/math/exact.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { offsetOf, pointAt } from "../../src/values/camera.ts";
import { workspace } from "../support/command.js";
import { imported, LONG_IM, LONG_RE, SAMPLES } from "./samples.js";

const { path, run, succeed } = workspace();

test.each([
  ["spot.kfr", true],
  ["spot.f3.toml", false],
])("%s keeps every digit", async (name, flip) => {
  const { scene } = await imported(name);
  expect(scene).toMatchObject({ mode: "mandelbrot", center: [LONG_RE, LONG_IM], iterations: 5000, rotation: 0, flip });
  expect(log10(scene.zoom)).toBeCloseTo(Math.log10(2.5e30), 12);
});

const par = (settings) => `one { ${settings} }`;

// Each view is centred on 1 + 2i. The expected points are at the middle of the top edge and of the right edge, in 4:3.
test.each([
  ["a.kfr", "Re: 1\nIm: 2\nZoom: 4", [1, 1.5], [5 / 3, 2]],
  ["a.kfr", "Re: 1\nIm: 2\nZoom: 4\nImagPointsUp: 1", [1, 2.5], [5 / 3, 2]],
  ["a.f3.toml", "location.real = 1\nlocation.imag = 2\nlocation.zoom = 4", [1, 2.5], [5 / 3, 2]],
  ["a.f3.toml", "transform.reflect = true\n[location]\nreal = 1\nimag = 2\nzoom = 4", [1, 1.5], [5 / 3, 2]],
  ["a.f3.toml", "transform.rotate = 90\n[location]\nreal = 1\nimag = 2\nzoom = 4", [0.5, 2], [1, 8 / 3]],
  [
    "a.f3.toml",
    "transform.reflect = true\ntransform.rotate = 90\n[location]\nreal = 1\nimag = 2\nzoom = 4",
    [0.5, 2],
    [1, 4 / 3],
  ],
  ["a.kfr", "Re: 1\nIm: 2\nZoom: 4\nRotate: 1.570796\nRatio: 360.000000", [0.5, 2], [1, 4 / 3]],
  ["a.xpf", "(view 1 2 1 1)", [1, 1.5], [5 / 3, 2]],
  ["a.xpf", "(view 1 2 1 1)(angle 90)", [0.5, 2], [1, 4 / 3]],
  ["a.par", par("center-mag=1/2/2"), [1, 2.5], [5 / 3, 2]],
  ["a.par", par("center-mag=1/2/2/1/90"), [1.5, 2], [1, 4 / 3]],
  ["a.par", par("center-mag=1/2/2/-1"), [1, 2.5], [1 / 3, 2]],
  ["a.par", par("corners=-1/3/0.5/3.5"), [1, 3.5], [3, 2]],
  ["a.par", par("corners=-1/3/3.5/0.5"), [1, 0.5], [3, 2]],
  ["a.par", par("corners=-0.5/2.5/4/0/2.5/0"), [-0.5, 2], [1, 4]],
])("%s with %j shows the same view, the same way up", async (name, text, top, right) => {
  const { scene } = await imported(name, text);
  const at = (offset) => pointAt(scene, { width: 400, height: 300 }, offset).map(Number);
  expect([at([0, -150]), at([200, 0])]).toEqual([top, right].map((point) => point.map((x) => expect.closeTo(x, 9))));
});

test.each([
  ["spot.xpf", undefined, { mode: "julia", formula: "z^3 + c", c: [-0.5, 0.25], iterations: 300 }],
  ["spots.par", undefined, { mode: "julia", c: [-0.8, 0.156], center: [-0.125, 0.25], zoom: 100, iterations: 300 }],
  ["a.kfr", "FractalType: 1\nPower: 3", { formula: "(abs(re(z)) + i*abs(im(z)))^3 + c" }],
  ["a.f3.toml", "[[formula]]\nneg_y = true", { formula: "conj(z)^2 + c", iterations: 1024, zoom: 1, center: [0, 0] }],
  ["a.xpf", `(formula 'user)(usrform "POWI(Z;3)+C")`, { formula: "z^3 + c" }],
])("%s with %j has its formula", async (name, text, scene) => {
  expect((await imported(name, text)).scene).toMatchObject(scene);
});

test.each([
  ["a.kfr", "FractalType: 42", /FractalType 42/],
  ["a.kfr", "Re: 0\nStretchAmount: 0.5", /skew/],
  ["a.kfr", "Re: 0\nSeedR: 0.5", /SeedR/],
  ["a.kfr", "Re: -0,75", /Re .*decimal comma/],
  ["a.kfr", "Re: 0\nRe: 1", /"Re" is given twice/],
  ["a.kfr", "Zoom: 1E99999", /zoom/],
  ["a.kfr", `Re: 0.${"1".repeat(100_001)}`, /100000 digits/],
  ["a.f3.toml", "transform.stretch_amount = 2", /skew/],
  ["a.f3.toml", "transform.exponential_map = true", /plane/],
  ["a.kfr", "Re: 0\nRatio: 180", /Ratio: 180/],
  ["a.kfr", "Re: 0\nUseHybridFormula: 1\nHybridFormula: 0/65|0,0,0,0,2,1,0;0;0/1|1,1,0,0,2,1,0;0;0", /more than 64/],
  ["a.f3.toml", '[[formula]]\nopcodes = "sqr exp add"', /opcode "exp"/],
  ["a.f3.toml", '[[formula]]\nopcodes = "sqr"', /end with "add"/],
  ["a.f3.toml", `[[formula]]\nopcodes = "${"absx sqr ".repeat(400)}add"`, /too long/],
  ["a.f3.toml", "location.real = -0,75", /decimal comma/],
  ["a.f3.toml", "location.real = 1\nlocation.real = 2", /real.*twice/],
  ["a.xpf", "(formula 'koch)", /"koch"/],
  ["a.xpf", "(plane 7)", /plane 7/],
  ["a.xpf", "(formula 'mlambda)(julia #f)(perturbation 0.1 0)", /perturbation/],
  ["a.xpf", `(formula 'user)(usrform "Z^2+RAND(C)")`, /has "RAND"/],
  ["a.xpf", `(formula 'user)(usrform "POW(Z;2")`, /missing/],
  ["a.xpf", "(palette 4 1 0)", /1, 2 or 3/],
  ["a.xpf", "(view 0,5 0 1 1)", /decimal comma/],
  ["a.par", par("type=formula formulaname=Teapot"), /"Teapot"/],
  ["a.par", par("center-mag=0/0/1/1/0/20"), /skew/],
  ["a.par", par("corners=-2/2/-1.5/1.5/-1/-1.5"), /skew/],
  ["a.par", par("passes=o"), /passes=o/],
  ["a.par", par("type=lambdafn function=gamma"), /"gamma"/],
  ["a.par", par("symmetry=yaxis"), /symmetry=yaxis/],
  ["a.par", par("type=julia symmetry=xaxis"), /symmetry=xaxis/],
  ["a.par", par("params=0.2/0.3 symmetry=xaxis"), /symmetry=xaxis/],
  ["a.par", par("colors=000#FF80"), /"#FF80"/],
  ["a.map", "0 0 257", /line 1/],
  ["a.par", "one { type=mandel", /"one" has no closing/],
  ["a.txt", "", /must end in \.kfr/],
])("%s is refused by name (%#)", async (name, text, cause) => {
  await expect(imported(name, text)).rejects.toThrow(cause);
});

test.each([
  ["a.kfr", "Re: 0\nSlopes: 1", /Slopes/],
  ["a.kfr", "Iterations: 1000000000", /lowered to 16000000/],
  ["a.kfr", "FractalType: 3\nZoom: 1e20", /turns to blocks/],
  ["a.kfr", "Re: -1.7", /no Im or Zoom/],
  ["a.xpf", "(outcoloring 11)", /outcoloring 11/],
  ["a.xpf", "(filter 'threed #t)", /filter threed/],
  ["a.par", par("decomp=256"), /decomp/],
  ["a.par", par("colors=@lost.map"), /lost\.map/],
])("%s with %j warns of what is not imported", async (name, text, warning) => {
  expect((await imported(name, text)).warnings).toMatch(warning);
});

test.each([
  "symmetry=xaxis",
  "type=julia symmetry=origin",
  "type=julia params=-1/0 symmetry=xyaxis",
  "type=lambdafn function=sin symmetry=pi",
  "symmetry=yaxis center-mag=-1.25/0/100",
])("a forced symmetry that changes nothing is accepted: %s", async (settings) => {
  const without = await imported("a.par", par(settings.replace(/symmetry=\w+/, "")));
  expect(await imported("a.par", par(settings))).toEqual(without);
});

test.each([
  ["a.par", par("colors=000#FF8001<3>#0304fd"), ["#000000", "#ff8001", "#c06140", "#81427f", "#4223be", "#0304fd"]],
  ["a.map", "256 0 256\n1 2 3", ["#ff00ff", "#010203"]],
  ["a.kfp", "Colors: 256,0,1,", ["#0100ff"]],
])("%s with %j has its colours", async (name, text, colors) => {
  expect((await imported(name, text)).scene.palette).toEqual([...colors, colors[0]]);
});

test("a dive goes from the whole set to the location, and keeps the location in view", async () => {
  const { scene } = await imported("spot.kfr");
  const { timeline } = await imported("spot.kfr", undefined, { dive: 30 });
  expect(sceneAt(timeline, 0).zoom).toBe(1);
  expect(sceneAt(timeline, 30)).toEqual(scene);
  for (let time = 0; time < 30; time += 0.25)
    expect(Math.hypot(...offsetOf(sceneAt(timeline, time), { width: 2, height: 2 }, scene.center))).toBeLessThan(1);
});

test("the command lists entries, picks one with the palette beside it, and writes nothing when it refuses", async () => {
  mkdirSync(path("é #1"));
  writeFileSync(path("é #1/MY SPOTS.PAR"), `${SAMPLES["spots.par"]}hot { colors=@fire.map }\nodd { type=lorenz }`);
  writeFileSync(path("é #1/fire.map"), SAMPLES["fire.map"]);
  expect((await succeed("import", "é #1/MY SPOTS.PAR")).stdout).toBe("Café\nframe\nhot\nodd\n");
  await succeed("import", "é #1/MY SPOTS.PAR", "--entry", "HOT", "--dive", "1:00", "-o", "hot.json");
  expect(JSON.parse(readFileSync(path("hot.json"), "utf8"))).toMatchObject({
    duration: 60,
    scene: { palette: ["#000000", "#ff8000", "#ffffff", "#000000"] },
  });
  const refused = await run("import", "é #1/MY SPOTS.PAR", "--entry", "odd", "-o", "odd.json");
  expect([refused.code, refused.stderr, existsSync(path("odd.json"))]).toEqual([
    1,
    expect.stringMatching(/lorenz/),
    false,
  ]);
});

test("an existing output file is backed up, and the other commands point to import", async () => {
  writeFileSync(path("spot.kfr"), SAMPLES["spot.kfr"]);
  writeFileSync(path("mine.json"), "// my work");
  for (const dive of ["5", "6"]) await succeed("import", "spot.kfr", "--dive", dive, "-o", "mine.json");
  expect(readFileSync(path("mine.json.bak"), "utf8")).toBe("// my work");
  expect((await run("eval", "spot.kfr")).stderr).toContain("escapement import");
  expect((await run("import", "spot.kfr", "--dive", "-o", "x.json")).stderr).toContain("--dive");
});
