import { expect, test } from "vitest";
import { Failure } from "../../../src/base/failure.ts";
import { formatTime, parseTime } from "../../../src/timeline/model/time.ts";

test.each([
  [7.5, 7.5],
  ["7.5", 7.5],
  ["2s", 2],
  ["1:23.5", 83.5],
  ["1:00:01", 3601],
  ["32b", 15],
  ["0.5b", 0.234375],
])("the time %j is %d seconds at 128 bpm", (time, seconds) => expect(parseTime(time, 128)).toBe(seconds));

test.each(["1:75", "1,5", "b", "", "1e99"])("%j is not a time", (time) =>
  expect(() => parseTime(time, 128)).toThrow(Failure),
);

test("times are shown as a clock shows them", () => {
  expect([formatTime(59.99, 1), formatTime(83.5, 1), formatTime(3601)]).toEqual(["0:59.9", "1:23.5", "1:00:01"]);
});
