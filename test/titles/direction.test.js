import { expect, test } from "vitest";
import { directionOf } from "../../src/titles/direction.ts";

test.each([
  ["مرحبا!", "rtl"],
  ["(2026) שלום, world", "rtl"],
  ["١٢٣ Hello مرحبا", "ltr"],
  ["\u200fHello", "rtl"],
  ["한글", "ltr"],
  ["123!", "ltr"],
])("%s runs %s", (text, direction) => expect(directionOf(text, text)).toBe(direction));

test("a line has its own direction, unless it has no letters", () =>
  expect(["Hello!", "1, 2!"].map((line) => directionOf(line, "مرحبا\nHello!\n1, 2!"))).toEqual(["ltr", "rtl"]));
