// Windows' refusals are played by a `node:fs/promises` that fails on chosen paths, over a real folder.
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { writeAtomically } from "../../src/cli/output/file.ts";
import { joinSegments } from "../../src/cli/render/join/join.ts";
import { takeLock } from "../../src/cli/render/lock.ts";
import { SegmentStore } from "../../src/cli/render/segment-store.ts";
import { workspace } from "../support/command.js";

const disk = vi.hoisted(() => ({ refusals: [], waited: 0 }));

vi.mock("node:timers/promises", () => ({
  async setTimeout(milliseconds) {
    disk.waited += milliseconds;
  },
}));
vi.mock("node:fs/promises", async (importOriginal) => {
  const real = await importOriginal();
  const refusing =
    (call, action = real[call]) =>
    async (...args) => {
      const isHit = ({ calls, path }) => calls.includes(call) && args.some((each) => path.test(each));
      const refusal = disk.refusals.find((each) => isHit(each) && disk.waited < each.until);
      if (refusal) throw Object.assign(new Error(`${refusal.code}: ${call}`), { code: refusal.code });
      return action(...args);
    };
  const open = async (path, flags) => {
    const file = await real.open(path, flags);
    const sync = refusing("datasync", () => file.sync());
    return Object.assign(file, { datasync: () => sync(path) });
  };
  // Windows gives the created folder's path in its long form.
  const mkdir = refusing("mkdir", (...args) => real.mkdir(...args).then((path) => path && `\\\\?\\${path}`));
  // Windows refuses to make a file whose removal is pending, where it had said that the file exists.
  const writeFile = (path, ...rest) => (existsSync(path) ? real.writeFile : refusing("writeFile"))(path, ...rest);
  const calls = ["rename", "rm", "copyFile", "realpath"].map((call) => [call, refusing(call)]);
  return { ...real, ...Object.fromEntries(calls), open, mkdir, writeFile };
});

const space = workspace();
let folder;
let warnings;
beforeEach(({ task }) => {
  folder = space.path(task.id);
  mkdirSync(folder);
  Object.assign(disk, { refusals: [], waited: 0 });
  warnings = vi.spyOn(console, "error").mockImplementation(() => undefined);
});
afterEach(() => vi.restoreAllMocks());

/** Makes the calls fail on matching paths, until the code under test has waited `until` milliseconds. */
const refuse = (calls, path, code, until = Infinity) => disk.refusals.push({ calls, path, code, until });
const save = (name, text) => writeAtomically(join(folder, name), (write) => write(Buffer.from(text), 0));
const contents = () =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

const SEGMENT = { first: 0, frames: 1 };
async function storeWithSegment(name) {
  const store = new SegmentStore(join(folder, name), name, "0123456789abcdef");
  await store.open([SEGMENT]);
  const path = store.temporaryPath();
  writeFileSync(path, "FRAME");
  await store.add(path, { ...SEGMENT, digest: "", encoding: "", luminances: "" });
  return store;
}
function joinClip(store) {
  const clip = { format: "y4m", size: { width: 2, height: 2 }, fps: 1 };
  const { signal } = new AbortController();
  return joinSegments({ clip, segments: [SEGMENT], store, output: join(folder, "clip.y4m"), signal });
}

test.each(["EPERM", "EBUSY", "EACCES"])(
  "a rename that fails with %s for a moment is repeated in silence",
  async (code) => {
    refuse(["rename"], /partial$/, code, 300);
    await save("a.png", "new");
    expect(contents()).toEqual({ "a.png": "new" });
    expect(warnings).not.toHaveBeenCalled();
  },
);

test("a longer wait is announced once, so that the user can close the player", async () => {
  refuse(["rename"], /a\.png$/, "EPERM", 8000);
  await save("a.png", "new");
  expect(contents()).toEqual({ "a.png": "new" });
  expect(warnings.mock.calls).toEqual([[expect.stringMatching(/a\.png open/)]]);
});

test("a rename that fails for another cause is not repeated, and leaves nothing", async () => {
  refuse(["rename"], /a\.png$/, "ENOSPC");
  await expect(save("new/folder/a.png", "new")).rejects.toThrow("the disk is full");
  expect([disk.waited, contents()]).toEqual([0, {}]);
});

test("a file whose destination stays held is kept beside it, and replaces no other", async () => {
  await save("a.png", "old");
  refuse(["rename"], /a\.png$/, "EPERM");
  await expect(save("a.png", "first")).rejects.toThrow(`kept as ${join(folder, "a.new.png")}.`);
  await expect(save("a.png", "second")).rejects.toThrow(`kept as ${join(folder, "a.new2.png")}.`);
  expect(contents()).toEqual({ "a.png": "old", "a.new.png": "first", "a.new2.png": "second" });
});

test.each([[["rename"]], [["rename", "copyFile"]]])("a file that refuses %j is where the error says", async (calls) => {
  refuse(calls, /partial$/, "EBUSY");
  const { message } = await save("a.png", "new").catch((error) => error);
  expect(readFileSync(/kept as (.+)\.$/.exec(message)[1], "utf8")).toBe("new");
});

test("a temporary folder that cannot be removed costs a warning, and not the output", async () => {
  refuse(["rm"], /\.escapement-/, "EBUSY");
  await save("a.png", "new");
  expect(readFileSync(join(folder, "a.png"), "utf8")).toBe("new");
  expect(warnings).toHaveBeenCalledWith(expect.stringContaining("could not be removed (EBUSY)"));
});

test("a file is written to a drive's root, and to a disk that can neither sync nor tell real paths", async () => {
  writeFileSync(join(folder, "a.png"), "old");
  refuse(["mkdir"], new RegExp(`${basename(folder)}$`), "EPERM");
  refuse(["datasync"], /./, "EINVAL");
  refuse(["realpath"], /./, "EISDIR");
  await save("a.png", "new");
  expect(contents()).toEqual({ "a.png": "new" });
});

test("a sync that finds the disk full is still an error", async () => {
  refuse(["datasync"], /./, "ENOSPC");
  await expect(save("a.png", "new")).rejects.toThrow("the disk is full");
});

test("a render outlasts a scanner at each step, and leaves only its clip", async () => {
  refuse(["rename"], /unfinished-/, "EBUSY", 200);
  const store = await storeWithSegment("clip.y4m");
  refuse(["rename"], /unfinished-/, "EPERM", disk.waited + 200);
  await joinClip(store);
  refuse(["rm"], /\.part$/, "EBUSY", disk.waited + 200);
  refuse(["rm"], /lock$/, "EPERM", disk.waited + 900);
  await store.close(true);
  expect(contents()).toEqual({ "clip.y4m": expect.stringMatching(/^YUV4MPEG2.*\nFRAME$/) });
});

test("a segment that cannot be renamed is copied, and a clip whose output stays held is kept beside it", async () => {
  refuse(["rename"], /\.part$|clip\.y4m$/, "EPERM");
  const store = await storeWithSegment("clip.y4m");
  await expect(joinClip(store)).rejects.toThrow(`kept as ${join(folder, "clip.new.y4m")}.`);
  await store.close(false);
  expect(readFileSync(join(folder, "clip.new.y4m"), "utf8")).toMatch(/FRAME$/);
  expect(readFileSync(store.pathOf(SEGMENT), "utf8")).toBe("FRAME");
});

test("a render that fails before its first segment removes the folders that it made", async () => {
  const store = new SegmentStore(join(folder, "a", "clip.mp4"), "clip.mp4", "0123456789abcdef");
  await store.open([SEGMENT]);
  expect(readdirSync(dirname(store.folder))).toEqual(["clip.mp4.parts"]);
  await store.close(false);
  expect(contents()).toEqual({});
});

test("a stale lock is replaced though its removal is pending for a moment", async () => {
  const lock = join(folder, "lock");
  writeFileSync(lock, "1 on another-machine");
  utimesSync(lock, 0, 0);
  refuse(["writeFile"], /lock$/, "EPERM", 300);
  const release = await takeLock(lock, "clip.mp4");
  expect(contents().lock).toContain(`${process.pid} on `);
  await release();
});
