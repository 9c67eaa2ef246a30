// Each browser has its own shader compiler. glslang is the reference for what all of them must accept.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { withinLimits } from "../../src/gpu/gl/programs.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import { assembleShader } from "../../src/shader/source.ts";
import { workspace } from "../support/command.js";
import { openLab } from "../support/engines.js";
import { provideGlslang } from "../support/provide-programs.js";
import { SHIPPED } from "../support/timelines.js";

const lab = openLab("auto");
const { path } = workspace();
const LEAST_LIMITS = { maxAttachments: 2, maxSide: 2048, avoided: ["batches", "bla"] };
/** Scenes that turn on the defines which no shipped timeline and no case of the self-test does. */
const RARE_SCENES = [
  { escape: "derivative-lead" },
  { formula: "conj(z)^3 + c", zoom: 1e30 },
  { formula: "sin(z) + cos(z) + exp(z) + tan(z) + log(z) + sqrt(z) + c", light: 1 },
  { formula: "z^2 + c; z^3 + c", zoom: 1e30 },
  { formula: "newton(conj(z)*z^3 - 1) + zprev/9 + pixel/(n + 9)", escape: "either", light: 1, roots: 1, trap: 1 },
  { stripes: 1, stripeDensity: 2.5 },
  { formula: "conj(z)^2 + c", zoom: 1e30, trap: 1, trapShape: "image", trapFade: 1 },
];

let shaders;
beforeAll(async () => {
  const rare = RARE_SCENES.map((scene) => JSON.stringify({ version: 1, duration: 1, scene }));
  const usual = await lab("collectShaders", [...SHIPPED.map((file) => readFileSync(file, "utf8")), ...rare]);
  const kernels = usual.filter(({ defines }) => defines.OUTPUT_ATTACHMENTS > 2);
  shaders = [...usual, ...kernels.map((shader) => withinLimits(shader, LEAST_LIMITS))];
  shaders.push(
    withinLimits(
      usual.find(({ files }) => files.includes("shade/field-color.glsl")),
      LEAST_LIMITS,
    ),
  );
});

function validate(texts, extension) {
  const names = texts.map((text, index) => {
    writeFileSync(path(`${index}.${extension}`), text);
    return `${index}.${extension}`;
  });
  const { status, stdout } = spawnSync(provideGlslang().glslangValidator, names, { cwd: path(""), encoding: "utf8" });
  return { status, errors: stdout.split("\n").filter((line) => /ERROR|WARNING/.test(line)) };
}

const textOf = (shader) => assembleShader(shader, SHADER_FILES).text;

test("glslang accepts every shader", () => {
  expect(validate(shaders.map(textOf), "frag")).toEqual({ status: 0, errors: [] });
  expect(validate([textOf({ files: ["fullscreen.glsl"], defines: {} })], "vert")).toEqual({ status: 0, errors: [] });
});

test("glslang refuses an int where GLSL ES needs a float", () => {
  const { errors } = validate([`${textOf(shaders[0])}\nfloat loose() { return 1; }`], "frag");
  expect(errors.join()).toContain("return");
});

test("those shaders have every file, with each of its switches both on and off", () => {
  const assembled = shaders.map((shader) => ({ ...shader, ...assembleShader(shader, SHADER_FILES) }));
  // Only the CPU engine defines DOUBLES. The others are defined by GLSL files.
  const NOT_SWITCHES = ["DOUBLES", "ITERATE", "SHADE", "HAS_LIGHT"];
  const missing = Object.entries(SHADER_FILES).flatMap(([file, text]) => {
    const users = assembled.filter(({ files }) => files.includes(file.slice(1)));
    if (users.length === 0) return file === "/glsl/fullscreen.glsl" ? [] : [file];
    const switches = [...text.matchAll(/(?:#ifn?def |defined\()(\w+)/g)].map(([, name]) => name);
    return [...new Set(switches)]
      .filter((name) => !NOT_SWITCHES.includes(name))
      .filter((name) => new Set(users.map(({ defines }) => (defines[name] ?? false) !== false)).size < 2)
      .map((name) => `${name} in ${file}`);
  });
  // Only the CPU engine runs a deep orbit in one go.
  expect(missing).toEqual(["CHUNKED in /glsl/deep/main.glsl"]);
});
