import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyse } from "../../src/audio/analysis.ts";
import { assetsBeside, loadTimeline } from "../../src/cli/timeline-file.ts";
import { log10, subtract } from "../../src/math/exact.ts";
import { withLegacyNames } from "../../src/player/legacy-composition.ts";
import { compositionAt } from "../../src/timeline/evaluate/composition.ts";
import { loadBankClip, readSet } from "../../src/timeline/format/set.ts";
import { ROOT } from "../support/bundle.js";
import { click, struck, synthesise, tone } from "../support/sounds.js";

const FOLDER = join(ROOT, "test", "frozen", "v1");
const SOUND = synthesise(
  30,
  struck(0.2, 0.7, (t) => click(t) + 0.4 * Math.exp(-5 * t) * tone(60, t)),
);
const readJsonLines = (name) => readFileSync(join(FOLDER, name), "utf8").trim().split("\n").map(JSON.parse);

/**
 * Matches numbers to nine digits, since Node's sines and powers may change in their last digits. New fields are
 * allowed.
 */
function nearly(value) {
  if (typeof value === "number") return expect.closeTo(value, 9 - Math.log10(Math.max(Math.abs(value), 1)));
  if (Array.isArray(value)) return value.map(nearly);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, nearly(inner)]));
}

function expectShown(timeline, { time, scene: { center, zoom, ...scene }, ...rest }) {
  const shown = withLegacyNames(compositionAt(timeline, time));
  expect(shown, `at ${time}`).toMatchObject(nearly({ ...rest, scene }));
  expect(log10(shown.scene.zoom)).toBeCloseTo(log10(zoom), 9);
  for (const axis of [0, 1])
    expect(log10(subtract(shown.scene.center[axis], center[axis])) + log10(zoom)).toBeLessThan(-7);
}

test.each(readdirSync(FOLDER).filter((name) => /(?<!\.set)\.(json|png|jpg|webp)$/.test(name)))(
  "%s gives the scenes that it gave when it was saved",
  async (name) => {
    const timeline = await loadTimeline(join(FOLDER, name));
    const analysed = { ...timeline, analysis: timeline.audio && analyse([SOUND], timeline.audio) };
    const [fields, ...snapshots] = readJsonLines(name.replace(/\w+$/, "scenes"));
    expect(timeline).toMatchObject(fields);
    expect(snapshots).toHaveLength(12);
    for (const snapshot of snapshots) expectShown(analysed, snapshot);
  },
);

test("a set keeps its settings, and its pads give the scenes that they gave when it was saved", async () => {
  const path = join(FOLDER, "gig.set.json");
  const text = readFileSync(path, "utf8");
  const set = readSet(text, path);
  expect(set).toMatchObject(JSON.parse(text));
  for (const [pad, snapshot] of readJsonLines("gig.set.scenes").entries())
    expectShown(await loadBankClip(set.bank[pad], path, assetsBeside(path)), snapshot);
});
