import { expect, test } from "vitest";
import { resolvePath } from "../../../src/timeline/format/assets.ts";

test.each([
  ["", "./a//b.png", "a/b.png"],
  ["a/b/c.json", "../d.png", "a/d.png"],
  ["a.json", "../../d.png", "../../d.png"],
  ["a/b.json", "/x/../d.png", "/d.png"],
  ["a/b.json", "C:\\art\\d.png", "C:/art/d.png"],
])("in the file %j, the path %j resolves to %j", (within, relative, path) =>
  expect(resolvePath(within, relative)).toBe(path),
);
