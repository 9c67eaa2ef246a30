import { launchWith } from "./browser.js";
import * as parts from "./node-parts.js";

export const launch = (engine, extraFlags) => launchWith(parts, engine, extraFlags);

export const NO_WEBGL = ["--disable-gpu", "--disable-software-rasterizer", "--use-gl=disabled"];

/** Opens the app, and waits for its first picture. `page.faults` gathers what it should never log. */
export async function openApp(browser, url, viewport = { width: 640, height: 360 }) {
  const page = await browser.newPage();
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on(
    "console",
    (message) =>
      (message.type() === "error" || /GL_INVALID|WebGL: INVALID/.test(message.text())) &&
      page.faults.push(message.text()),
  );
  await page.setViewport(viewport);
  await page.goto(url);
  await page.waitForFunction(() => window.escapement?.framesShown > 0);
  return page;
}
