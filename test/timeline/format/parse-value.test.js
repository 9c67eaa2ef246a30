import { expect, test } from "vitest";
import { parseAssignment } from "../../../src/timeline/format/parse-value.ts";

test.each([
  ["zoom=2.5e1000", { zoom: "2.5e1000" }],
  ["c=[-0.4,0.6]", { c: [-0.4, 0.6] }],
  ["c=-0.4,0.6", { c: [-0.4, 0.6] }],
  ["flip=true", { flip: true }],
  ["palette=gray", { palette: "gray" }],
  ['mode=" Julia"', { mode: "julia" }],
  ["palette=[red,rgb(0,0,9)]", { palette: ["red", "rgb(0,0,9)"] }],
  ["interior=rgb(1,2,3)", { interior: "rgb(1,2,3)" }],
])("the assignment %s is parsed", (assignment, values) => expect(parseAssignment(assignment)).toEqual(values));
