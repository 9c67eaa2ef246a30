import { beforeEach, expect, test, vi } from "vitest";
import { AudioInput } from "../../../src/live/audio/input.ts";

let tracks;
let contexts;
let nodes;
let loadWorklet;

beforeEach(() => {
  tracks = [];
  contexts = [];
  nodes = [];
  loadWorklet = async () => undefined;
  const getUserMedia = async () => {
    const track = Object.assign(new EventTarget(), {
      isOn: true,
      stop: () => Object.assign(track, { isOn: false }),
      getSettings: () => ({ deviceId: `device ${tracks.indexOf(track)}` }),
    });
    tracks.push(track);
    return { getTracks: () => [track], getAudioTracks: () => [track] };
  };
  const mediaDevices = Object.assign(new EventTarget(), { getUserMedia, enumerateDevices: async () => [] });
  class FakeNode extends EventTarget {
    port = {};
    index = nodes.push(this);
    connect = (next) => next;
  }
  class FakeContext {
    isOn = contexts.push(this) > 0;
    audioWorklet = { addModule: () => loadWorklet() };
    createMediaStreamSource = () => ({ connect: (next) => next });
    close = () => Object.assign(this, { isOn: false });
  }
  vi.stubGlobal("navigator", { mediaDevices });
  vi.stubGlobal("AudioContext", FakeContext);
  vi.stubGlobal("AudioWorkletNode", FakeNode);
});

const running = () => [tracks, contexts].map((all) => all.map(({ isOn }) => isOn));

test("closing the input while the browser is still asking for it leaves the microphone off", async () => {
  const input = new AudioInput(vi.fn(), vi.fn());
  const opening = input.open();
  input.close();
  await opening;
  expect([running(), input.deviceId.value]).toEqual([[[false], [false]], undefined]);
});

test("a worklet that fails to load leaves the microphone off", async () => {
  loadWorklet = () => Promise.reject(new Error("not found"));
  await expect(new AudioInput(vi.fn(), vi.fn()).open()).rejects.toThrow("not found");
  expect(running()).toEqual([[false], [false]]);
});

test("of several devices that are opened, only the last stays on, until it is closed", async () => {
  const input = new AudioInput(vi.fn(), vi.fn());
  await input.open();
  await Promise.all([input.open("b"), input.open("c")]);
  expect([running()[0], input.deviceId.value]).toEqual([[false, false, true], "device 2"]);
  input.close();
  expect(running().flat()).not.toContain(true);
});

test("a worklet that crashes turns the input off, and is reported", async () => {
  const onLoss = vi.fn();
  await new AudioInput(vi.fn(), onLoss).open();
  nodes[0].dispatchEvent(new Event("processorerror"));
  expect([running(), onLoss.mock.calls.length]).toEqual([[[false], [false]], 1]);
});
