import { expect, test } from "vitest";
import { fractionDiffering } from "../support/compare.js";
import { sharedScriptPage } from "../support/shared-browser.js";

test.each([
  ["AVATAR To", 9],
  ["Cafe\u0301 Жук", -2],
])("%s is spaced by %i px as the browser would, where the canvas has no letterSpacing", async (text, spacing) => {
  const page = await sharedScriptPage("test/support/text-line-page.js");
  const setLine = (hasSpacing) => page.evaluate((...args) => window.setLine(...args), text, spacing, hasSpacing);
  const expected = await setLine(true);
  const actual = await setLine(false);
  expect(actual.width).toBeCloseTo(expected.width, 1);
  expect(Math.max(...expected.alpha)).toBe(255);
  expect(fractionDiffering(actual.alpha, expected.alpha, 80)).toBe(0);
});
