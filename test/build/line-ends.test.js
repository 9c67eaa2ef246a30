import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { leanShaders } from "../../src/build/plugins.ts";
import { SHADER_FILES } from "../../src/shader/files.ts";
import { assembleShader } from "../../src/shader/source.ts";
import { ROOT } from "../support/bundle.js";
import { workspace } from "../support/command.js";

const { path } = workspace();
const hasGit = spawnSync("git", ["--version"]).status === 0;
const withCrlf = (text) => text.replace(/\r?\n/g, "\r\n");

test.skipIf(!hasGit)("Git with Windows' settings checks out LF, and changes no byte of a frozen file", () => {
  const files = { "glsl/a.glsl": "a\nb\n", ".ci/run": "a\n", "test/frozen/v1/a.json": "a\r\nb\n", "a.ogg": "a\r\n" };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(path(`clone/${name}`)), { recursive: true });
    writeFileSync(path(`clone/${name}`), text);
  }
  copyFileSync(join(ROOT, ".gitattributes"), path("clone/.gitattributes"));
  for (const args of [["init"], ["add", "."], ["checkout-index", "--all", "--prefix=../checkout/"]])
    execFileSync("git", ["-c", "core.autocrlf=true", ...args], { cwd: path("clone"), stdio: "ignore" });
  for (const [name, text] of Object.entries(files)) expect(readFileSync(path(`checkout/${name}`), "utf8")).toBe(text);
});

test("every GLSL file is bundled and assembled the same with CRLF", () => {
  const bundled = (text) => {
    writeFileSync(path("a.glsl"), text);
    return leanShaders().load(`${path("a.glsl")}?raw`);
  };
  const sources = Object.keys(SHADER_FILES).map((name) => [name, readFileSync(join(ROOT, name), "utf8")]);
  const allText = sources.map(([, text]) => text).join("");
  expect(bundled(withCrlf(allText))).toBe(bundled(allText));

  const shader = { files: sources.map(([name]) => name.replace(/^\/(glsl\/)?/, "")), defines: {}, formula: "" };
  const converted = sources.map(([name, text]) => [name, withCrlf(text)]);
  expect(assembleShader(shader, Object.fromEntries(converted))).toEqual(
    assembleShader(shader, Object.fromEntries(sources)),
  );
});
