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
  ["palette=[000000,ffffff]", { palette: ["000000", "ffffff"] }],
  ["palette=[123456, 1e5000,000]", { palette: ["123456", "1e5000", "000"] }],
  ["palette=112233,445566", { palette: ["112233", "445566"] }],
  [`palette='["red",\n"#00f",]'`, { palette: ["red", "#00f"] }],
  ['palette=[{"at":0.5,"color":"red"}]', { palette: [{ at: 0.5, color: "red" }] }],
  ["interior=102030", { interior: "102030" }],
  ["c=-0.8+0.156i", { c: [-0.8, 0.156] }],
  ['c="-0.8+0.156i"', { c: [-0.8, 0.156] }],
  ["c='-0.8+0.156i'", { c: [-0.8, 0.156] }],
  ["center=(-0.8, 0.156)", { center: [-0.8, 0.156] }],
  ["c=-1", { c: [-1, 0] }],
])("the assignment %s is parsed", (assignment, values) => expect(parseAssignment(assignment)).toEqual(values));
