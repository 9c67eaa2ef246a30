import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { ROOT } from "../support/bundle.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const EXAMPLES = PAGES.flatMap((page) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/```jsonc\n(.*?)```/gs)].map(([, text]) => [page, text]),
);

test.each(EXAMPLES)("an example in %s is a valid timeline, or part of one", (page, text) => {
  const fields = /^"(audio|scene|tracks|drivers)"/.test(text) ? text : `"tracks": { ${text} }`;
  const whole = text.startsWith("{") ? text : `{ "version": 1, "duration": 60, "bpm": 120, ${fields} }`;
  const { tracks, drivers } = readTimeline(whole, page);
  expect(Object.keys({ ...tracks, ...drivers })).not.toEqual([]);
});
