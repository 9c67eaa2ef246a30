// Browsers and pages that outlive a test file. A Vitest worker runs one file at a time and keeps its modules between
// files, so each worker starts these once. They quit with the worker, when their DevTools pipe closes.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { serveScript } from "./browser.js";
import { bundle } from "./bundle.js";
import { makeGpuHostile } from "./hostile-gpu.js";
import { launch, openApp } from "./launch.js";

const browsers = new Map();
const scriptUrls = new Map();
const scriptPages = new Map();

function cached(cache, key, create) {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key);
}

/** This worker's browser for an engine, with extra flags and environment variables. Never close it. */
export function sharedBrowser({ engine = "auto", flags = [], env = {} } = {}) {
  return cached(browsers, JSON.stringify([engine, flags, env]), () =>
    launch(engine, flags, {
      env,
      userDataDir: mkdtempSync(join(inject("scratchFolder"), "profile-")),
      // Puppeteer's own handler would keep the worker from exiting.
      handleSIGTERM: false,
    }),
  );
}

/** Like `openApp`, in a tab of the shared browser that is closed when the running test ends. */
export async function openSharedApp(url, viewport) {
  const browser = await sharedBrowser();
  const earlierPages = await browser.pages();
  // Registered first, so that a page which never shows a frame is closed too.
  onTestFinished(async () => {
    for (const page of await browser.pages()) if (!earlierPages.includes(page)) await page.close();
  });
  return openApp(browser, url, viewport);
}

async function openScriptPage(entry, browserSettings, hostile) {
  const [browser, url] = await Promise.all([
    sharedBrowser(browserSettings),
    cached(scriptUrls, entry, () => bundle(entry).then(serveScript)),
  ]);
  const page = await browser.newPage();
  if (hostile) await page.evaluateOnNewDocument(makeGpuHostile, hostile);
  await page.goto(url);
  return page;
}

/**
 * This worker's page that runs the module `entry`. Its WebGL programs stay compiled from one test file to the next.
 * `hostile` is a profile for hostile-gpu.js.
 */
export async function sharedScriptPage(entry, { engine = "auto", env = {}, hostile } = {}) {
  const page = await cached(scriptPages, JSON.stringify([entry, engine, env, hostile]), () =>
    openScriptPage(entry, { engine, env }, hostile),
  );
  await page.bringToFront();
  return page;
}
