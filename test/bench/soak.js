// npm run soak [-- MINUTES]: launches, fades and lost contexts, with an eye on memory and GL objects.
import { openLiveDesk, rest, SHIPPED } from "./live.js";
import { treeKilobytes } from "./memory.js";
import { printTable, sections } from "./tools.js";

const minutes = Number(sections[0] ?? 20);
const { page, browser, close } = await openLiveDesk();
const faults = [];
page.on("pageerror", (error) => faults.push(error.message));

await page.evaluate(() => {
  const gl = window.escapement.canvas.getContext("webgl2");
  const alive = new Set();
  const loser = gl.getExtension("WEBGL_lose_context");
  for (const kind of ["Texture", "Framebuffer", "Renderbuffer", "Program", "Query", "Buffer", "Sync"]) {
    const create = kind === "Sync" ? "fenceSync" : `create${kind}`;
    const remove = `delete${kind}`;
    const created = gl[create].bind(gl);
    const removed = gl[remove].bind(gl);
    gl[create] = (...args) => {
      const object = created(...args);
      alive.add(object);
      return object;
    };
    gl[remove] = (object) => alive.delete(object) && removed(object);
  }
  const next = (type) => new Promise((resolve) => gl.canvas.addEventListener(type, resolve, { once: true }));
  window.soak = {
    alive,
    /** Milliseconds from the context's return until a picture has been drawn in it, and is not blank. */
    async loseContext() {
      loser.loseContext();
      await next("webglcontextlost");
      await new Promise((resolve) => setTimeout(resolve, 200));
      alive.clear();
      loser.restoreContext();
      await next("webglcontextrestored");
      const began = performance.now();
      const pixels = new Uint8Array(4 * 64);
      await new Promise((resolve) => {
        const stop = window.escapement.on("frame", () => {
          gl.readPixels(gl.canvas.width / 2, gl.canvas.height / 2, 64, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
          if (pixels.some((byte, at) => at % 4 < 3 && byte > 0)) resolve(stop());
        });
      });
      return performance.now() - began;
    },
  };
});

const rows = [];
const began = performance.now();
const session = await page.createCDPSession();
for (let launch = 0; performance.now() < began + 60_000 * minutes; ) {
  const returned = await page.evaluate(() => window.soak.loseContext());
  // Two minutes in one context, so that a leak would have time to show in it.
  const counts = [];
  for (let round = 0; round < 5; round++) {
    for (const _ of SHIPPED) {
      await page.click(`[data-target="${launch % 3 ? "launch" : "cue"}/${(launch % SHIPPED.length) + 1}"]`);
      if (launch++ % 3 === 0) await page.keyboard.press("x");
      await rest(2.8);
    }
    counts.push(await page.evaluate(() => window.soak.alive.size));
  }
  await session.send("HeapProfiler.collectGarbage");
  const heap = (await page.metrics()).JSHeapUsedSize / 1e6;
  rows.push([
    ((performance.now() - began) / 60_000).toFixed(0),
    `${returned.toFixed(0)} ms`,
    counts.join(" "),
    `${heap.toFixed(1)} MB`,
    `${(treeKilobytes(browser.process().pid) / 1024).toFixed(0)} MB`,
  ]);
}
await close();
printTable(
  "A soak",
  ["minute", "picture back after", "GL objects after each round of the bank", "script heap", "whole browser"],
  rows,
);
if (faults.length > 0) throw new Error(faults.join("\n"));
