import { expect, test } from "vitest";
import { Clock } from "../../src/player/clock.ts";

function playing(looping) {
  const world = { now: 100 };
  const clock = new Clock(() => world.now);
  clock.setDuration(10, looping);
  clock.play();
  return { world, clock };
}

test("it follows real time, and wraps in a loop however long nothing was drawn", () => {
  const { world, clock } = playing(true);
  world.now += 1234;
  expect([clock.time, clock.playing]).toEqual([4, true]);
});

test("without a loop it stops at the end, stays stopped after a seek, and plays again from the start", () => {
  const { world, clock } = playing(false);
  world.now += 12;
  expect([clock.time, clock.playing]).toEqual([10, false]);
  clock.play();
  expect([clock.time, clock.playing]).toEqual([0, true]);
  world.now += 12;
  clock.seek(3);
  expect([clock.time, clock.playing]).toEqual([3, false]);
});

test("turning the loop off keeps the playhead where it is", () => {
  const { world, clock } = playing(true);
  world.now += 23;
  clock.setDuration(10, false);
  world.now += 1;
  expect(clock.time).toBe(4);
});

test("while it waits it is playing but stays where it is, and then goes on from there", () => {
  const { world, clock } = playing(false);
  world.now += 1;
  clock.setWaiting(true);
  world.now += 30;
  expect([clock.time, clock.playing]).toEqual([1, true]);
  clock.setWaiting(false);
  world.now += 2;
  expect([clock.time, clock.playing]).toEqual([3, true]);
});
