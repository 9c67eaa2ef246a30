// What a check does to a page and sees of it, in terms that every browser's driver has.
import { writeFileSync } from "node:fs";
import { readPng } from "../support/files.js";
import { waitFor } from "./programs.js";

/** Runs in the page. Collects uncaught errors, and keeps downloads in the page, since drivers differ on where those go. */
function observePage() {
  window.faults = [];
  addEventListener("error", ({ message }) => window.faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => window.faults.push(String(reason)));
  window.downloads = {};
  HTMLAnchorElement.prototype.click = async function () {
    const reader = new FileReader();
    reader.onload = () => {
      window.downloads[this.download] = reader.result.split("base64,")[1];
    };
    reader.readAsDataURL(await (await fetch(this.href)).blob());
  };
}

/** Runs in the page. Leaves the picture alone in the top left corner, at a size that is quick to draw. */
function isolatePicture({ width, height }) {
  const { canvas } = window.escapement;
  const style = document.createElement("style");
  style.textContent = "body > :not(canvas) { visibility: hidden !important }";
  document.head.append(style);
  canvas.style.cssText = `position: fixed; left: 0; top: 0; width: ${width}px; height: ${height}px`;
}

function crop({ rgb, width: stride }, { width, height }) {
  return new Uint8Array(3 * width * height).map(
    (_, index) => rgb[3 * stride * Math.floor(index / (3 * width)) + (index % (3 * width))],
  );
}

/** `pathOf` gives the path under which to keep a screenshot or a download. */
export function userOf(browser, pathOf) {
  const { evaluate } = browser;
  const textOf = (selector) => evaluate((wanted) => document.querySelector(wanted)?.textContent ?? "", selector);
  const shownError = () => textOf(".error:not([hidden], .warning), .failed");
  /** Waits for a function to give a truthy value in the page. An error that the page shows ends the wait. */
  const until = (what, run, ...args) =>
    waitFor(what, async () => {
      const error = await shownError();
      if (error) throw new Error(`The page says: ${error}`);
      return evaluate(run, ...args);
    });
  const keep = (name, bytes) => {
    writeFileSync(pathOf(name), bytes);
    return pathOf(name);
  };
  const screenshot = async (name) => readPng(keep(`${name}.png`, await browser.screenshot()));
  return {
    ...browser,
    textOf,
    until,
    screenshot,
    async open(url) {
      // Going to the same page at another fragment would not load it afresh.
      await browser.goto("about:blank");
      await browser.goto(url);
      await evaluate(observePage);
      await until("the player", () => window.escapement !== undefined);
    },
    /** Clicks at a share of an element's width. */
    async click(selector, share = 0.5) {
      const box = await until(
        selector,
        (wanted) => document.querySelector(wanted)?.getBoundingClientRect().toJSON(),
        selector,
      );
      await browser.clickAt(box.x + share * box.width, box.y + box.height / 2);
    },
    /** Sets form fields, by their selectors. */
    fill: (fields) =>
      evaluate((entries) => {
        for (const [selector, value] of entries) {
          const field = Object.assign(document.querySelector(selector), { value });
          for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
        }
      }, Object.entries(fields)),
    /** Waits for a download whose name ends so, and returns the path of a copy. */
    async downloaded(ending) {
      const find = (end) => Object.entries(window.downloads).find(([name]) => name.endsWith(end));
      const [name, base64] = await until(`a download of ${ending}`, find, ending);
      return keep(name, Buffer.from(base64, "base64"));
    },
    isolatePicture: (size) => evaluate(isolatePicture, size),
    /** The RGB bytes on the screen, once the isolated picture has come to rest at a time. */
    async pictureAt(name, time, size) {
      await evaluate(async (seconds) => {
        window.escapement.pause();
        window.escapement.seek(seconds);
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      }, time);
      await until("the picture to refine", () => window.escapement.refined);
      return crop(await screenshot(name), size);
    },
    /** Throws if the page has had an uncaught error, or shows an error. */
    async assertNoFaults() {
      const faults = [...(await evaluate(() => window.faults ?? [])), await shownError()].filter(Boolean);
      if (faults.length > 0) throw new Error(`The page had errors: ${faults.join("; ")}`);
    },
  };
}
