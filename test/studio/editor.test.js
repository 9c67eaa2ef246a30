// What happens to edits that the user makes while the studio is waiting for a file.
import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { openShow } from "../../src/player/show.ts";
import { addFiles } from "../../src/studio/adding.ts";
import { newItem, setIn } from "../../src/studio/document/draft.ts";
import { Editor } from "../../src/studio/editor.ts";
import { addBlock } from "../../src/studio/edits/blocks.ts";
import { Session } from "../../src/studio/session.ts";
import { SaveController } from "../../src/studio/storage/save-controller.ts";
import { ask } from "../../src/ui/ask.ts";

const hooks = vi.hoisted(() => ({ onDecode: undefined }));
vi.mock("../../src/ui/ask.ts", () => ({ ask: vi.fn(async () => "Keep my edits") }));
vi.mock("../../src/studio/storage/recovery.ts");
// Eight seconds of a click at 120 beats a minute, whatever the file.
vi.mock("../../src/audio/decode.ts", () => ({
  async decodeSound() {
    hooks.onDecode?.();
    return [Float32Array.from({ length: 8 * 48_000 }, (_, at) => Math.sin(at / 99) * Math.exp(-(at % 24_000) / 2000))];
  },
}));

const textOf = (fields) => JSON.stringify({ version: 1, duration: 10, ...fields });
const setZoom = (zoom) => (draft) => setIn(draft, ["scene", "zoom"], zoom);
const addPart = addBlock("shots", 2, newItem({ t: 0, file: "part.json" }));
const summaryOf = ({ timeline }) => ({ zoom: timeline.scene.zoom, shots: timeline.shots.length });

/** `onRead` runs while the editor waits for an included file. */
async function openEditor(onRead = () => undefined) {
  const readAsset = async () => {
    await setImmediate();
    onRead(editor);
    return new TextEncoder().encode(textOf());
  };
  const editor = new Editor(await openShow("show.json", textOf({ scene: { zoom: 1 } }), readAsset), expect.unreachable);
  return editor;
}

test("an edit that is made while a file loads is kept, as an undo step of its own", async () => {
  const editor = await openEditor((loading) => loading.apply(setZoom(7)));
  await editor.applyAndLoad(addPart);
  expect(summaryOf(editor)).toEqual({ zoom: 7, shots: 1 });
  editor.undo();
  expect(summaryOf(editor)).toEqual({ zoom: 7, shots: 0 });
});

test("a file that loads during a drag is added after the drag, which would have overwritten it", async () => {
  const editor = await openEditor();
  const atPress = editor.draft.peek();
  const endDrag = editor.beginDrag();
  const adding = editor.applyAndLoad(addPart);
  await vi.waitUntil(() => editor.assets.files.has("part.json"));
  await setImmediate();
  editor.apply(() => setZoom(7)(atPress), "drag");
  endDrag();
  await adding;
  expect(summaryOf(editor)).toEqual({ zoom: 7, shots: 1 });
});

test("returning to a checkpoint drops what was typed, and keeps a file that has loaded since", async () => {
  const editor = await openEditor();
  const restore = editor.checkpoint();
  await editor.applyAndLoad(addPart);
  editor.apply(setZoom(7));
  restore();
  expect(summaryOf(editor)).toEqual({ zoom: 1, shots: 1 });
});

test("an edit that is made while a changed file loads from disk is asked about, and not replaced", async () => {
  const editor = await openEditor((loading) => loading.apply(setZoom(7)));
  const target = { id: "file", read: async () => textOf({ shots: [{ t: 0, file: "part.json" }] }) };
  const controller = new SaveController(editor, target, { clearError: vi.fn(), error: expect.unreachable });
  await controller.handleFileChange();
  expect(ask).toHaveBeenCalledOnce();
  expect([summaryOf(editor), controller.isDirty.value]).toEqual([{ zoom: 7, shots: 0 }, true]);
});

test.each([
  ["takes the music's tempo", undefined, 120],
  ["keeps a tempo that is typed while the music is decoded", 97, 97],
])("adding music %s", async (name, typed, expected) => {
  const editor = await openEditor();
  hooks.onDecode = () => editor.apply((draft) => setIn(draft, ["bpm"], typed));
  const notices = { hint: vi.fn(), clearError: vi.fn(), error: expect.unreachable };
  await addFiles(new Session(editor, undefined, undefined, notices), [new File([`OggS ${name}`], "song.ogg")]);
  expect(editor.timeline).toMatchObject({ audio: { file: "song.ogg" }, bpm: expect.closeTo(expected, 0) });
});
