import { expect, test } from "vitest";
import { frameOf } from "../../../src/live/mixer-state.ts";
import { LiveTrails } from "../../../src/player/render/live-trails.ts";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { withHeld } from "../../../src/timeline/model/timeline.ts";
import { timelineOf } from "../../support/timelines.js";

const FIELDS = { duration: 10, loop: true, scene: { trails: 1 } };
const LOOP = timelineOf(FIELDS);

/** For frames of a wall-clock time and a composition: each shot's history, top first, numbered as they first appear. */
function historiesOf(frames) {
  const trails = new LiveTrails();
  const names = frames.map(([now, composition]) =>
    [...trails.follow(composition, now).values()].map(({ history }) => history),
  );
  const distinct = [...new Set(names.flat())];
  return names.map((shots) => shots.map((name) => distinct.indexOf(name)).join());
}

test("a history lasts through a slow frame, a loop's seam, a pause and an edit, and ends at a seek", () => {
  const frames = [
    [0, compositionAt(LOOP, 8)],
    [1.99, compositionAt(LOOP, 9.99)],
    [2.01, compositionAt(LOOP, 0.01)],
    [5, compositionAt(withHeld(LOOP, { zoom: 3 }), 0.01)],
    [5.02, compositionAt(LOOP, 4)],
  ];
  expect(historiesOf(frames)).toEqual(["0", "0", "0", "0", "1"]);
});

test("a new shot has a new history, and the outgoing one keeps its own across the seam", () => {
  const timeline = timelineOf({ ...FIELDS, shots: [{ t: 0, transition: { type: "wipe", duration: 1 } }, { t: 9.7 }] });
  const frames = [9.6, 9.8, 10.1].map((time) => [time, compositionAt(timeline, time % 10)]);
  expect(historiesOf(frames)).toEqual(["0", "1", "2,1"]);
});

test("two decks with the same file keep their histories when the crossfader passes the middle", () => {
  const frames = [0, 0.4, 0.6, 1].map((mix, index) => {
    const now = index / 60;
    const decks = [1, 6].map((start) => ({ file: "a.json", playhead: start + now, rate: 1 }));
    return [now, frameOf({ decks, mix, held: {}, signals: {} }, () => LOOP, now).composition];
  });
  expect(historiesOf(frames)).toEqual(["0", "0,1", "1,0", "1"]);
});
