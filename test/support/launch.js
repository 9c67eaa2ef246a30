import { launchWith } from "./browser.js";
import * as parts from "./node-parts.js";

/** Starts a browser that the caller must close. */
export const launch = (engine, flags, options) => launchWith(parts, engine, flags, options);

/** Flags for a browser that has no WebGL at all. */
export const NO_WEBGL = ["--disable-gpu", "--disable-software-rasterizer", "--use-gl=disabled"];

/** A viewport with the usual layout and few pixels, for tests that play a timeline and never look at the picture. */
export const LOW_RESOLUTION = { width: 640, height: 360, deviceScaleFactor: 0.25 };

/** Opens the app in a new tab and waits for its first frame. `page.faults` collects its exceptions and error logs. */
export async function openApp(browser, url, viewport = { width: 640, height: 360 }) {
  const page = await browser.newPage();
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (message) => {
    // Chromium logs WebGL errors as warnings.
    const isError = message.type() === "error" || /GL_INVALID|WebGL: INVALID/.test(message.text());
    if (isError) page.faults.push(message.text());
  });
  await page.setViewport(viewport);
  await page.goto(url);
  await page.waitForFunction(() => window.escapement?.framesShown > 0);
  return page;
}
