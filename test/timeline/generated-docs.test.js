// `npm run docs` rewrites the files that these tests compare.
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { parameterReference } from "../../docs/tools/parameter-reference.ts";
import { timelineJsonSchema } from "../../src/timeline/format/json-schema.ts";
import { SHIPPED } from "../support/timelines.js";

const validate = new Ajv({ strict: false, validateFormats: false }).compile(timelineJsonSchema());

test("the JSON Schema is up to date", async () => {
  await expect(`${JSON.stringify(timelineJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    "../../docs/timeline.schema.json",
  );
});

test("the parameter reference is up to date", async () => {
  await expect(parameterReference()).toMatchFileSnapshot("../../docs/parameters.md");
});

test.each(SHIPPED)("the schema accepts %s", (path) =>
  expect(validate(parse(readFileSync(path, "utf8"))), JSON.stringify(validate.errors)).toBe(true),
);

test.each([
  { scene: { zom: 1 } },
  { scene: { mode: "newton" } },
  { scene: { zoom: -1 } },
  { tracks: { c: [{ t: 0 }] } },
  { duration: undefined },
])("the schema refuses %j", (fields) =>
  expect(validate(JSON.parse(JSON.stringify({ version: 1, duration: 1, ...fields })))).toBe(false),
);
