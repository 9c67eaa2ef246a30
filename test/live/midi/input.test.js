import { expect, test, vi } from "vitest";
import { MidiInput } from "../../../src/live/midi/input.ts";

test.each([
  ["listens to a port while the desk is open", false, "function"],
  ["listens to no port if the desk closes while the browser is asking", true, "undefined"],
])("MIDI %s", async (_, closes, handlerType) => {
  const port = { name: "Knobs", state: "connected" };
  vi.stubGlobal("navigator", { requestMIDIAccess: async () => ({ inputs: new Map([["a", port]]) }) });
  const midi = new MidiInput({}, vi.fn());
  const connecting = midi.connect();
  if (closes) midi.disconnect();
  await connecting;
  expect(typeof port.onmidimessage).toBe(handlerType);
});
