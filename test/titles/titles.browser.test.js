import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { readPng } from "../support/files.js";
import { openSharedApp, sharedBrowser, sharedScriptPage } from "../support/shared-browser.js";
import { flat, keys } from "../support/timelines.js";

const { path, run, serve, start, succeed, timeline } = workspace({ browser: inSharedBrowser });
const SIZE = [120, 60];
/** Unassigned code points, which no machine has a font for. */
const UNKNOWN = "\u0378\u{3fff0}";

const show = (name, titles) => timeline(name, { size: SIZE, fps: 2, scene: flat("black"), titles });

function file(name, content) {
  writeFileSync(path(name), content);
  return name;
}

/** A picture's pixels as rows of letters: R for red, W for white, . for black and ? for anything else. */
function lettersOf(name) {
  const { width, height, rgb } = readPng(path(name));
  const letterAt = (x, y) => {
    const levels = [...rgb.subarray(3 * (y * width + x), 3 * (y * width + x + 1))];
    const bits = levels.map((level) => (level > 250 ? 1 : level < 5 ? 0 : "?")).join("");
    return { 100: "R", 111: "W", "000": "." }[bits] ?? "?";
  };
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => letterAt(x, y)).join(""));
}

const HALVES = '<rect width="1" height="1" fill="red"/><rect x="1" width="1" height="1" fill="white"/>';
const halvesRow = (half, indent = 0) => ".".repeat(indent) + "R".repeat(half) + "W".repeat(half);

test("an SVG of two pixels is sharp at every size that a title passes through", async () => {
  const image = file("halves.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1">${HALVES}</svg>`);
  const titles = [{ image, tracks: { size: keys([0, 0.5], [0.5, 100]) } }];
  await succeed("render", show("grow.json", titles), "-o", "grow%d.png");
  expect(lettersOf("grow0.png")[30]).toBe(halvesRow(30, 30).padEnd(120, "."));
  expect(new Set(lettersOf("grow1.png"))).toEqual(new Set([halvesRow(60)]));
});

test("an SVG is read as programs write it, and is tinted and turned like any image", async () => {
  const prolog =
    '<?xml version="1.0" encoding="UTF-16"?>\r\n<!-- é -->\r\n<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]>';
  const images = [
    Buffer.from(
      `\uFEFF${prolog}<svg xmlns="&ns;" width="20mm" height="1cm" viewBox="0 0 2 1">${HALVES}</svg>`,
      "utf16le",
    ),
    `\n<svg width="100%" viewBox="0 0 2 1"><defs><g id="a">${HALVES}</g></defs><use xlink:href="#a"/></svg>`,
  ].map((content, index) => file(`form${index}.svg`, content));
  const titles = [
    { image: images[0], position: [0, 0.5] },
    { image: images[1], position: [1 / 3, 0.5], color: "red" },
    { image: images[0], position: [1, 0.5], rotation: 180 },
  ].map((title) => ({ ...title, align: "left", size: 1 / 3 }));
  await succeed("still", show("forms.json", titles), "-o", "forms.png", "--engine", "cpu");
  expect(lettersOf("forms.png")[30]).toBe(halvesRow(20) + "R".repeat(40) + "W".repeat(20) + "R".repeat(20));
});

test("an SVG runs no script or animation and fetches nothing, in the command, the player and Record", async () => {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const script = `document.querySelector('rect').remove(); fetch('${url}/ran')`;
  const image = file(
    "busy.svg",
    `<?xml-stylesheet href="${url}/sheet"?><!DOCTYPE svg SYSTEM "${url}/dtd">
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1" onload="${script}">
      <style>@import "${url}/import"; @keyframes dim { from, to { opacity: 0 } } rect { animation: dim 9s }</style>
      <image href="${url}/image" width="1" height="1"/><use href="${url}/use#a"/>
      <foreignObject width="1" height="1"><img xmlns="http://www.w3.org/1999/xhtml" src="${url}/img"/></foreignObject>
      <g>${HALVES}<set attributeName="opacity" to="0"/></g>
      <script>${script}</script><script href="${url}/script"/>
    </svg>`,
  );
  const busy = show("busy.json", [{ image, size: 1 }]);
  const { stderr } = await succeed("still", busy, "-o", "busy.png");
  expect(new Set(lettersOf("busy.png"))).toEqual(new Set([halvesRow(60)]));
  expect(stderr).toContain(`busy.svg links to "${url}/image"`);

  // A page that mounts the library may have no content security policy to fall back on.
  const plainPage = await sharedScriptPage("test/support/input-page.js");
  await plainPage.evaluate((base64) => window.drawSvg(base64), readFileSync(path(image), "base64"));

  // The timeline and its image are opened as a user would open an answer from a chat.
  const markdown = file("busy.md", `Try this:\n\n\`\`\`json\n${readFileSync(path(busy), "utf8")}\n\`\`\`\n`);
  const page = await openSharedApp(await serve(show("empty.json", [])));
  const context = (await sharedBrowser()).defaultBrowserContext();
  await context.setDownloadBehavior({ policy: "deny" });
  onTestFinished(() => context.setDownloadBehavior({ policy: "default" }));
  await (await page.$("input[type=file]")).uploadFile(path(image), path(markdown));
  await page.waitForFunction(() => document.querySelector(".error.warning")?.textContent.includes("busy.svg links to"));
  await page.setViewport({ width: SIZE[0], height: SIZE[1] });
  await page.addStyleTag({ content: "body > :not(canvas) { visibility: hidden !important }" });
  const playedRow = async () => lettersOf(file("played.png", await page.screenshot()))[30];
  await expect.poll(playedRow, { timeout: 30_000 }).toBe(halvesRow(60));
  await page.$eval('button[aria-label="Record"]', (button) => button.click());
  await page.$eval(".record [type=submit]", (button) => button.click());
  const status = () => page.$eval(".record [role=status]", ({ textContent }) => textContent);
  await expect.poll(status, { timeout: 60_000 }).toContain("Saved busy");
  expect(requests).toEqual([]);
});

test("letters that no font has are named, and a mark after right-to-left text is on its left", async () => {
  // The right-to-left mark gives the direction without a need for an Arabic font.
  const titles = [
    { text: "\u200fWWW.", size: 0.5 },
    { text: `é Ж\u00a0\u200d${UNKNOWN}`, opacity: 0 },
  ];
  const { stderr } = await succeed("still", show("letters.json", titles), "-o", "letters.png");
  expect(stderr).toContain("No font here has \u0378 (U+0378), \u{3fff0} (U+3FFF0), in the title");
  const rows = lettersOf("letters.png");
  const inkStartsAt = (row) => row.search(/[^.]/);
  const inked = rows.filter((row) => inkStartsAt(row) >= 0);
  const leftmost = Math.min(...inked.map(inkStartsAt));
  // The full stop is on the baseline, while a W is widest at its top.
  expect(inked.findIndex((row) => inkStartsAt(row) === leftmost)).toBeGreaterThan(0.7 * inked.length);
});

test("check decodes every file of timelines and sets, as render does", async () => {
  const files = [
    timeline("sound.json", { audio: file("cut.ogg", "OggS and then nothing") }),
    show("font.json", [{ text: "a", font: file("cut.woff2", "wOF2 and no more") }]),
    show("svg.json", [{ image: file("cut.svg", "<svg viewBox='0 0 1 1'>\n<g>") }]),
    show("sizeless.json", [{ image: file("sizeless.svg", "<svg></svg>") }]),
    show("page.json", [{ image: file("page.svg", "<html><svg viewBox='0 0 1 1'></svg></html>") }]),
    timeline("short.json", { duration: 0.001 }),
    file("set.json", '{ "version": 1, "bank": ["font.json"] }'),
    show("unknown.json", [{ text: UNKNOWN }]),
  ];
  const { code, stdout, stderr } = await run("check", ...files);
  expect([code, stdout]).toEqual([1, "unknown.json: ok\n"]);
  expect(stderr.trim().split("\n")).toEqual(
    [
      /^Warning: No font here has .*U\+0378/,
      /^sound.json: cut.ogg cannot be decoded/,
      /^font.json: cut.woff2 cannot be decoded/,
      /^svg.json: cut.svg cannot be decoded: .*line 2/,
      /^sizeless.json: sizeless.svg has no size/,
      /^page.svg is not an image/,
      /^short.json: There is no frame/,
      /^set.json: cut.woff2 cannot be decoded/,
    ].map((line) => expect.stringMatching(line)),
  );
});

test("without a browser, check reads the text and says what it has not checked", async () => {
  const args = ["check", timeline("alone.json", { audio: file("alone.ogg", "OggS") })];
  expect(await start(args, { env: { ESCAPEMENT_BROWSER: path("none") } }).finished).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("were not decoded"),
  });
});
