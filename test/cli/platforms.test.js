// What differs on Windows and macOS, with the platform, the child processes and the listening socket stubbed.
import { execFile, spawn } from "node:child_process";
import { EventEmitter } from "node:events";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { Server } from "node:net";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { computeExecutablePath, install } from "@puppeteer/browsers";
import { afterEach, expect, test, vi } from "vitest";
import { fileNamed } from "../../src/base/file-names.ts";
import { launchBrowser } from "../../src/cli/browser/launch.ts";
import { placesNamedBy, usualPlaces } from "../../src/cli/browser/locate.ts";
import { provideBrowser } from "../../src/cli/browser/provide.ts";
import { whileCatchingInterrupts } from "../../src/cli/interrupt.ts";
import { destinationOf } from "../../src/cli/output/staging.ts";
import { shippedTimelinePath } from "../../src/cli/paths.ts";
import { PortUnavailable, startServer } from "../../src/cli/server/server.ts";
import { fingerprint } from "../../src/cli/set-up.js";
import { commandLine, filesMatching, quoteArgument, withHomeFolder } from "../../src/cli/shell.ts";
import { assetPath } from "../../src/cli/timeline-file.ts";
import { COMMAND, workspace } from "../support/command.js";

vi.mock("node:child_process", () => ({ spawn: vi.fn(), execFile: vi.fn() }));
vi.mock("@puppeteer/browsers", async (importOriginal) => ({ ...(await importOriginal()), install: vi.fn() }));

const { path } = workspace();
const onWindows = () => vi.spyOn(process, "platform", "get").mockReturnValue("win32");
afterEach(() => {
  vi.restoreAllMocks();
  vi.resetAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  ["take 12:30.mp4", "no : in a name"],
  ["C:\\clips\\what?.png", "no ? in a name"],
  ["aux.mp4", "name aux for a device"],
  ["out/COM1/a.png", "name COM1 for a device"],
  ["clips.\\a.png", "no dot or space at the end"],
])("Windows is not given the name %s", async (name, cause) => {
  onWindows();
  await expect(destinationOf(name)).rejects.toThrow(cause);
});

test.each([
  "D:\\a.mp4",
  "D:a.mp4",
  "..\\.\\frames/%05d.png",
  "\\\\nas\\share\\console.mp4",
  "\\\\?\\C:\\com10.png",
  "é 🎉.gif",
])("Windows is given the name %s", async (name) => {
  onWindows();
  await expect(destinationOf(name)).resolves.toMatch(name.slice(-6));
});

test.each([
  ["win32", "msedge", "D:\\My Tools\\msedge.exe"],
  ["win32", '"C:\\Program Files\\Brave\\brave.exe"', "C:\\Program Files\\Brave\\brave.exe"],
  ["darwin", "/Applications/Brave Browser.app/", "/Applications/Brave Browser.app/Contents/MacOS/Brave Browser"],
])("on %s, ESCAPEMENT_BROWSER=%s finds its program", (platform, value, program) => {
  expect(placesNamedBy(value, platform, { PATH: 'C:\\Windows;"D:\\My Tools"' })).toContain(program);
});

test("a browser is looked for on the PATH of Windows and macOS too", () => {
  expect(usualPlaces("win32", { PATH: "C:\\a;D:\\b" })).toContain("D:\\b\\chrome.exe");
  expect(usualPlaces("darwin", { PATH: "/bin:/opt/homebrew/bin" })).toContain("/opt/homebrew/bin/chromium");
});

function launchOnWindows() {
  onWindows();
  const kill = vi.spyOn(process, "kill").mockReturnValue(true);
  const child = Object.assign(new EventEmitter(), { pid: 1234, exitCode: null, signalCode: null, stdio: [] });
  const exit = () => Object.assign(child, { exitCode: 1 }).emit("exit", 1, null);
  spawn.mockReturnValue(child);
  execFile.mockImplementation(exit);
  return { ...launchBrowser({ path: "msedge.exe" }, [], "about:blank"), exit, kill };
}

test("on Windows a browser is kept from Ctrl-C, and is stopped with all its processes", async () => {
  await launchOnWindows().stop();
  expect(spawn.mock.calls[0][2]).toMatchObject({ detached: false, windowsHide: true });
  expect(execFile.mock.calls[0].slice(0, 2)).toEqual([
    expect.stringMatching(/\\System32\\taskkill\.exe$/),
    ["/pid", "1234", "/t", "/f"],
  ]);
});

test("on Windows the id of a browser that has exited is not killed, since another process may have it", async () => {
  const { exit, stop, kill } = launchOnWindows();
  exit();
  await stop();
  expect([execFile.mock.calls, kill.mock.calls]).toEqual([[], []]);
});

test("a browser that the system refuses to start is reported as one that exited", async () => {
  spawn.mockImplementation(() => {
    throw new Error("spawn UNKNOWN");
  });
  const { exited, stop } = launchBrowser({ path: "chrome.exe" }, [], "about:blank");
  expect(await exited).toBe("spawn UNKNOWN");
  await stop();
  expect(existsSync(spawn.mock.calls[0][1].at(-2).replace("--user-data-dir=", ""))).toBe(false);
});

test("a download of the browser that was cut short is not used by the next command", async () => {
  onWindows();
  vi.stubEnv("ESCAPEMENT_CACHE", path("cache"));
  vi.spyOn(console, "error").mockImplementation(() => undefined);
  const unpack = (build, text) => {
    const program = computeExecutablePath(build);
    mkdirSync(dirname(program), { recursive: true });
    writeFileSync(program, text);
    return { path: dirname(dirname(program)) };
  };
  install.mockImplementationOnce(async (build) => unpack(build, "half") && Promise.reject(new Error("disk full")));
  install.mockImplementationOnce(async (build) => unpack(build, "whole"));
  await expect(provideBrowser()).rejects.toThrow("disk full");
  expect(readFileSync((await provideBrowser()).path, "utf8")).toBe("whole");
});

test.each([
  ["C:\\Shows\\set.json", "C:\\Shows\\set.json"],
  ["C:\\My Shows\\Ann's, too.json", '"C:\\My Shows\\Ann\'s, too.json"'],
  ["@set.json", '"@set.json"'],
  ["redis://:PASSWORD@[::1]:6379", '"redis://:PASSWORD@[::1]:6379"'],
  ["Ann's $5.json", "'Ann''s $5.json'"],
])("on Windows %s is printed for pasting as %s", (argument, quoted) => {
  onWindows();
  expect(quoteArgument(argument)).toBe(quoted);
});

test("on Windows ~ and wildcards are expanded, and elsewhere they are left to the shell", () => {
  mkdirSync(path("shows"));
  for (const name of ["a (1).json", "B (2).JSON", "._a (1).json", "c.json"]) writeFileSync(path(`shows/${name}`), "");
  const pattern = path("shows/* (?).json");
  expect([withHomeFolder("~/a.mp4"), filesMatching(pattern)]).toEqual(["~/a.mp4", [pattern]]);
  onWindows();
  expect(["~\\a.mp4", "~a.mp4"].map(withHomeFolder)).toEqual([`${homedir()}\\a.mp4`, "~a.mp4"]);
  expect(filesMatching(pattern)).toEqual([path("shows/B (2).JSON"), path("shows/a (1).json")]);
  expect(filesMatching(path("shows/*.toml"))).toEqual([path("shows/*.toml")]);
});

test("a printed command starts as this install can be started", () => {
  vi.stubEnv("PATH", path("bin"));
  expect(commandLine("doctor")).toBe(`node ${join("src", "cli", "escapement.js")} doctor`);
  mkdirSync(path("bin"));
  symlinkSync(COMMAND, path("bin/escapement"));
  expect(commandLine("doctor")).toBe("escapement doctor");
  vi.stubEnv("npm_lifecycle_event", "npx");
  vi.stubEnv("npm_lifecycle_script", "escapement");
  expect(commandLine("doctor")).toBe("npx escapement doctor");
});

test("Ctrl+Break stops a command as Ctrl-C does", async () => {
  const wasAborted = await whileCatchingInterrupts(async (signal) => {
    process.emit("SIGBREAK", "SIGBREAK");
    return signal.aborted;
  });
  expect(wasAborted).toBe(true);
});

test("a port that Windows has reserved counts as unavailable, so that another is tried", async () => {
  vi.spyOn(Server.prototype, "listen").mockImplementation(function () {
    process.nextTick(() => this.emit("error", Object.assign(new Error("listen EACCES"), { code: "EACCES" })));
    return this;
  });
  await expect(startServer({}, 4747)).rejects.toThrow(PortUnavailable);
});

test("a shipped timeline may be named with a backslash", () => {
  expect(shippedTimelinePath("timelines\\neon-pulse.json")).toMatch(/timelines.neon-pulse\.json$/);
});

test("a file from a Mac is found though its accent is encoded apart, on disk and among dropped files", () => {
  writeFileSync(path("cafe\u0301.ogg"), "");
  expect(assetPath(path("show.json"), "caf\u00e9.ogg")).toBe(path("cafe\u0301.ogg"));
  const dropped = [{ name: "LOGO.png" }, { name: "logo.png" }, { name: "Cafe\u0301.OGG" }];
  expect(["logo.png", "caf\u00e9.ogg", "cafe.ogg"].map((name) => fileNamed(dropped, name))).toEqual([
    dropped[1],
    dropped[2],
    undefined,
  ]);
});

test("clones with CRLF, or with macOS's hidden files, have the same version on a farm", () => {
  const names = ["index.html", "package-lock.json", "vite.config.ts", "src/a.ts", "glsl/a.glsl", "timelines/a.json"];
  const fingerprintOf = (clone, text, extraNames = []) => {
    for (const file of [...names, ...extraNames].map((name) => join(path(clone), name))) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
    return fingerprint(path(clone));
  };
  const onLinux = fingerprintOf("linux", "a\nb\n");
  expect(fingerprintOf("windows", "a\r\nb\r\n")).toBe(onLinux);
  expect(fingerprintOf("mac", "a\nb\n", ["src/._a.ts"])).toBe(onLinux);
  expect(fingerprintOf("edited", "a\nc\n")).not.toBe(onLinux);
});
