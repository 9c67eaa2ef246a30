import { expect, test } from "vitest";
import { MidiMapper, parseControl } from "../../../src/live/midi/mapper.ts";

function mapped(fields, type = "knob", value = 0) {
  const state = { value };
  const target = {
    type,
    range: [0, 127],
    get: () => state.value,
    set: (next) => Object.assign(state, { value: next }),
    press: () => state.value++,
  };
  const mapper = new MidiMapper(() => target);
  const mappings = [{ target: "x", type: "cc", channel: 2, number: 7, ...fields }];
  const status = { note: 0x91, bend: 0xe1 }[fields.type] ?? 0xb1;
  const send = (...levels) =>
    levels.map((level) => {
      mapper.handle(parseControl([status, fields.type === "bend" ? level : 7, level]), mappings);
      return typeof state.value === "number" ? Number(state.value.toFixed(6)) : state.value;
    });
  return { state, mapper, mappings, send };
}

test.each([
  ["an absolute knob", {}, "knob", 0, [0, 64, 127], [0, 64, 127]],
  ["a range, backwards", { range: [10, -10] }, "knob", 0, [0, 127], [10, -10]],
  ["the pitch wheel", { type: "bend" }, "knob", 0, [127, 0], [127, 0]],
  ["two's complement", { mode: "relative-127" }, "knob", 50, [3, 127, 65], [53, 52, 0]],
  ["an offset of 64", { mode: "relative-63" }, "knob", 50, [67, 63], [53, 52]],
  ["a sign bit", { mode: "relative-65" }, "knob", 50, [3, 65], [53, 52]],
  ["soft takeover", { takeover: true }, "knob", 60, [0, 30, 90, 10], [60, 60, 90, 10]],
  ["a note on a number", { type: "note", range: [1, 5] }, "knob", 1, [90, 0, 90], [5, 5, 1]],
  ["a momentary note", { type: "note", momentary: true }, "knob", 0, [90, 0], [90, 0]],
  ["a switch", { type: "note" }, "switch", false, [9, 0, 9], [true, true, false]],
  ["a momentary switch", { momentary: true }, "switch", false, [127, 0], [true, false]],
  ["a button", {}, "button", 0, [127, 0, 127, 127], [1, 1, 2, 3]],
  ["another channel", { channel: 3 }, "knob", 5, [90], [5]],
])("%s", (_, fields, type, first, levels, values) =>
  expect(mapped(fields, type, first).send(...levels)).toEqual(values),
);

test("a knob must take over again after something else has moved its target", () => {
  const { state, send } = mapped({ takeover: true });
  send(0, 20);
  state.value = 100;
  expect(send(25, 99)).toEqual([100, 99]);
});

test("smoothing covers 63% of the way in its time, and arrives", () => {
  const { state, send, mapper, mappings } = mapped({ smoothing: 0.5 });
  expect(send(100)).toEqual([0]);
  for (let frame = 0; frame < 30; frame++) mapper.advance(1 / 60, mappings);
  expect(state.value).toBeCloseTo(63.2, 1);
  mapper.advance(60, mappings);
  expect(state.value).toBeCloseTo(100, 9);
});
