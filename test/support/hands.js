import { expect } from "vitest";

/** Polls a value until the matcher that follows passes. */
export const soon = (read) => expect.poll(read, { timeout: 60_000 });

/** A user's actions on a page, made with real input events. Controls are found by their accessible names. */
export function handsOn(page) {
  const named = (name) => `[aria-label="${name}"]`;
  const press = async (...chords) => {
    for (const chord of chords) {
      const [key, ...held] = chord.split("+").reverse();
      for (const each of held) await page.keyboard.down(each);
      await page.keyboard.press(key);
      for (const each of held) await page.keyboard.up(each);
    }
  };
  return {
    press,
    click: (name) => page.locator(named(name)).click(),
    answer: (text) => page.locator(`dialog[open] button::-p-text(${text})`).click(),
    textOf: (selector) =>
      page.$$eval(selector, (all) =>
        all
          .filter((each) => each.checkVisibility())
          .map((each) => each.textContent)
          .join("|"),
      ),
    async type(name, text, last = "Enter") {
      await page.locator(named(name)).click();
      await press("Control+a");
      await page.keyboard.type(text);
      if (last) await press(last);
    },
    /** The position of a point in an element, which is given as shares of the element's width and height. */
    async pointOf(selector, right = 0.5, down = 0.5) {
      const { x, y, width, height } = await (await page.waitForSelector(selector)).boundingBox();
      return [x + right * width, y + down * height];
    },
    async drag(from, to, steps = 4) {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps });
      await page.mouse.up();
    },
  };
}
