import { expect, test } from "vitest";
import { parseFaults } from "../../src/gpu/gl/fast-paths.ts";
import { ALL_ANSWERS } from "../../src/self-test/all-answers.ts";
import { allCases } from "../../src/self-test/cases.ts";
import { answerTo } from "../../src/self-test/run.ts";
import { differenceOf, TOLERANCE } from "../../src/self-test/signature.ts";

const answerOf = (name) => answerTo(name, ALL_ANSWERS);
const names = allCases().map(({ name }) => name);

test("every case has an answer, or `npm run answers` is due", () => {
  expect(Object.keys(ALL_ANSWERS)).toEqual(names);
});

test("no case would pass with a flat picture, or with its look left out", () => {
  const [plain, ...others] = names;
  const flatOf = (answer) => answer.map((_, index) => (index % 4 === 3 ? 0 : answer[index % 4]));
  expect(others.filter((name) => differenceOf(answerOf(name), answerOf(plain)) <= TOLERANCE)).toEqual([]);
  expect(names.filter((name) => differenceOf(answerOf(name), flatOf(answerOf(name))) <= TOLERANCE)).toEqual([]);
});

test.each([
  [null, {}],
  ["{", {}],
  ["null", {}],
  ['{"a": 1}', {}],
  ['{"a": ["bla", "a later path", "constructor"], "b": []}', { a: ["bla"], b: [] }],
])("stored faults %s are read as %j", (json, faults) => expect(parseFaults(json)).toEqual(faults));
