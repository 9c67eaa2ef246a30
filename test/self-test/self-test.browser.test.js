import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isAllRight, reportText } from "../../src/self-test/report.ts";
import { workspace } from "../support/command.js";
import { openLab } from "../support/engines.js";
import { UNOPTIMISED } from "../support/hostile-gpu.js";

const brokenLab = (fault) => openLab("auto", { hostile: { name: "Broken GPU", ...fault }, env: UNOPTIMISED });

describe.each([
  ["batches", "Julia set, one sample", ["count, running, BATCH_STEPS);", "count, running, 3.0);"]],
  ["bla", "deep zoom", ["perturbed.count += float(steps);", ""]],
  ["supersampler", "coloring, bands", ["uniform vec4 sampleX;", "a syntax error"]],
])("on a GPU that miscompiles %s", (path, name, miscompiles) => {
  const lab = brokenLab({ miscompiles });

  test("the self-test blames that path alone", async () => {
    const report = await lab("selfTest", [name]);
    expect(report.avoided).toEqual([path]);
    expect(isAllRight(report)).toBe(false);
    expect(reportText(report)).toMatch(new RegExp(`^WRONG +${name}: .*; right without .*now does without`, "ms"));
  });
});

describe("on a GPU that gets a look wrong on every path", () => {
  const lab = brokenLab({ miscompiles: ["pixel.light * falloff * falloff * falloff", "pixel.light"] });

  test("the self-test names the look, and gives up no fast path", async () => {
    const report = await lab("selfTest", ["vignette", "fade"]);
    expect(report.avoided).toEqual([]);
    expect(reportText(report)).toMatch(/^WRONG +vignette: off by .*^right +fade.*draws 1 of 2 test scenes wrongly/ms);
  });
});

describe("the command", () => {
  const { path, start, timeline } = workspace();
  const env = { ...UNOPTIMISED, ESCAPEMENT_CACHE: path("") };

  test("doctor --self-test finds every scene right, and later commands avoid the faults that it has stored", async () => {
    const { code, stdout } = await start(["doctor", "--self-test"], { env }).finished;
    expect(stdout).toMatch(/^right +deep zoom$.*^All \d+ scenes are right\.$/ms);
    expect(code).toBe(0);

    const file = timeline("lit.json", { scene: { light: 1, iterations: 100 } });
    const still = async () => {
      await start(["still", file, "--size", "256x144", "--samples", "4", "-o", "lit.png"], { env }).finished;
      return readFileSync(path("lit.png"));
    };
    const withMap = await still();
    const [, renderer, browser] = /^WebGL2 +(.*)\nBrowser +(.*)/m.exec(stdout);
    writeFileSync(path("driver-faults.json"), JSON.stringify({ [`${renderer}; ${browser}`]: ["juliaMap"] }));
    expect((await still()).equals(withMap)).toBe(false);
  });
});
