// The package as its users get it, through npm and its registry.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { ROOT } from "../support/bundle.js";
import { workspace } from "../support/command.js";
import { probe } from "../support/ffmpeg.js";
import { readPng } from "../support/files.js";
import { LOW_RESOLUTION } from "../support/launch.js";
import { openSharedApp } from "../support/shared-browser.js";
import { serveFolder } from "../support/static-site.js";

const { path } = workspace();
/** The environment without what npm and Vitest add, as in a user's shell. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV|npm_[pl])/.test(name)),
);
const runIn = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;
const tool = (name) => join(ROOT, "node_modules", ".bin", name);

/** Each makes something to install from, and returns the argument for `npm install`. */
const SOURCES = {
  async tarball() {
    const listing = await runIn(ROOT, "npm", "pack", "--silent", "--pack-destination", path("."));
    return path(listing.trim());
  },
  /** A new repository of the working tree's files, committed or not. */
  async git() {
    const files = await runIn(ROOT, "git", "ls-files", "-zco", "--exclude-standard");
    for (const file of files.split("\0").filter((name) => name && existsSync(join(ROOT, name))))
      cpSync(join(ROOT, file), path(`repository/${file}`));
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], [...identity, "commit", "-qm", "test"]])
      await runIn(path("repository"), "git", ...args);
    return `git+${pathToFileURL(path("repository"))}`;
  },
};

test.each(Object.keys(SOURCES))(
  "installed from a %s, it plays, edits and renders shipped timelines",
  async (source) => {
    const folder = path(source);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    await runIn(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await SOURCES[source]());
    const command = join(folder, "node_modules", ".bin", "escapement");
    await runIn(folder, command, "render", "dragon-morph", "--size", "64x36", "--to", "0.1", "-o", "clip.mp4");
    expect(probe(join(folder, "clip.mp4")).stream.nb_read_frames).toBe("6");
    for (const [subcommand, selector] of [
      ["play", "#picture"],
      ["edit", ".ruler"],
    ]) {
      const server = spawn(command, [subcommand, "seahorse-valley", "--port", "0", "--no-open"], { cwd: folder, env });
      try {
        const [url] = await once(server.stdout, "data");
        const page = await openSharedApp(String(url).trim(), LOW_RESOLUTION);
        await page.waitForSelector(selector);
        expect([await page.evaluate(() => window.escapement.scene.mode), page.faults]).toEqual(["mandelbrot", []]);
        await page.close();
      } finally {
        server.kill();
      }
    }
    expect(
      ["vite", "typescript", "puppeteer-core"].filter((name) => existsSync(join(folder, "node_modules", name))),
    ).toEqual([]);
    const notices = readFileSync(join(folder, "node_modules/escapement/dist/page/THIRD-PARTY-NOTICES.txt"), "utf8");
    for (const name of ["mediabunny", "tweakpane", "twgl.js", "SIL OPEN FONT LICENSE"]) expect(notices).toContain(name);
  },
);

test("the manual's use of the library type-checks, runs in Node, and builds into an outside Vite project", async () => {
  const folder = path("tarball");
  const [evaluating, mounting] = [
    ...readFileSync(join(ROOT, "docs", "sharing.md"), "utf8").matchAll(/```ts\n(.*?)```/gs),
  ].map(([, code]) => code);
  const files = {
    "evaluate.js": evaluating,
    "evaluate.ts": `${evaluating}\n// @ts-expect-error\nsceneAt(timeline, 0).zom;`,
    "main.ts": `${mounting}\nObject.assign(window, { escapement: player });`,
    "index.html":
      '<!doctype html><link rel="icon" href="data:,"><body style="margin:0"><canvas></canvas><script type="module" src="main.ts"></script>',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  expect(await runIn(folder, process.execPath, "evaluate.js")).toBe("45\n");
  for (const kind of [["nodenext"], ["esnext", "--moduleResolution", "bundler"]])
    await runIn(folder, tool("tsc"), "--noEmit", "--strict", "--module", ...kind, "evaluate.ts", "main.ts");
  await runIn(folder, tool("vite"), "build", "--base", "./");

  const page = await openSharedApp(await serveFolder(join(folder, "dist")));
  await page.waitForFunction(() => window.escapement.time > 2.2);
  const shown = readPng(await (await page.$("canvas")).screenshot());
  expect([shown.width, shown.height, page.faults]).toEqual([300, 150, []]);
  expect(new Set(shown.rgb).size).toBeGreaterThan(100);
  expect(await page.evaluate(() => window.escapement.scene.palette)).toBe("glacier");
});
