import { expect, test, vi } from "vitest";
import { LivePerformance } from "../../src/live/performance.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";

vi.mock("../../src/ui/files.ts", () => ({ download: vi.fn() }));

const CLIPS = {
  "red.json": { scene: { interior: "red" } },
  "green.json": { scene: { interior: "green" } },
  "blue.json": { scene: { interior: "blue" } },
  "gold.json": { scene: { interior: "gold" } },
  "gray.json": { scene: { interior: "gray" } },
  "bass.json": { drivers: { rotation: "90 bass" } },
};
const BANK = Object.keys(CLIPS).slice(0, 5);

/** A performance at 120 beats a minute, on a clock that the test moves. Red and green start on the decks. */
async function perform(fields) {
  let seconds = 0;
  const notices = { attempt: (action) => action(), error: expect.unreachable, hint: vi.fn() };
  const readAsset = async ({ path }) =>
    new TextEncoder().encode(JSON.stringify({ version: 1, duration: 10, ...CLIPS[path] }));
  const live = new LivePerformance({ version: 1, bank: BANK, ...fields }, readAsset, notices);
  vi.spyOn(live, "now", "get").mockImplementation(() => seconds);
  await live.loadBank();
  return {
    live,
    /** Advances to a time, and returns the file that is on air. */
    playTo(time) {
      seconds = time;
      return live.advanceTo(time, {}).decks[0].file;
    },
    remove(...indices) {
      for (const index of indices) live.removePad(index);
      return live.loadBank();
    },
    /** Ends the take, and reads it from its own files alone. */
    async endTake() {
      live.takes.isRecording = false;
      const { text, files } = await vi.waitUntil(() => live.takes.latest.value);
      const texts = [...files].map(([path, bytes]) => [path, new TextDecoder().decode(bytes)]);
      return readTimeline(text, "take.json", new Map(texts));
    },
  };
}

test.each([
  ["an earlier pad is removed, plays its own clip", 2, "gold.json"],
  ["its own pad is removed, is dropped", 3, "red.json"],
])("a queued launch, once %s", async (_, removed, expected) => {
  const { live, playTo, remove } = await perform({ quantize: "bar" });
  playTo(0.7);
  live.launch(live.mixer.onAir, 3);
  await remove(removed);
  expect([playTo(1.9), playTo(2.1)]).toEqual(["red.json", expected]);
});

test("pads that are removed before the bank has reloaded are the pads that were clicked", async () => {
  const { live, remove } = await perform();
  await remove(2, 2, 3);
  expect(live.pads.value.map(({ file }) => file)).toEqual(["red.json", "green.json", "gray.json"]);
});

test("a take keeps the files of a pad that is removed during it", async () => {
  const { live, playTo, remove, endTake } = await perform();
  live.takes.isRecording = true;
  playTo(0);
  live.launch(live.mixer.onAir, 2);
  playTo(1);
  await remove(0);
  playTo(2);
  const take = await endTake();
  expect([0.5, 1.5].map((time) => sceneAt(take, time).interior)).toEqual(["red", "blue"]);
});

test("a take has the files of a removed pad that a frozen picture still shows", async () => {
  const { live, playTo, remove, endTake } = await perform();
  playTo(0);
  live.mixer.isFrozen = true;
  live.launch(live.mixer.onAir, 2);
  await remove(0);
  live.takes.isRecording = true;
  playTo(1);
  playTo(2);
  expect(sceneAt(await endTake(), 0.5).interior).toBe("red");
});

test("a take records the audio signals of a pad that is added during it", async () => {
  const { live, playTo, endTake } = await perform();
  vi.spyOn(live.audioInput, "signals", "get").mockReturnValue({ bass: 0.5 });
  live.takes.isRecording = true;
  playTo(0);
  live.changeSet({ bank: [...BANK, "bass.json"] });
  await live.loadBank();
  live.launch(live.mixer.onAir, 5);
  playTo(1);
  playTo(2);
  expect(sceneAt(await endTake(), 1.5).rotation).toBe(45);
});
