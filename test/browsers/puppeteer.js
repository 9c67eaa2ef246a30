import puppeteer from "puppeteer-core";

/**
 * Opens a window, and returns what the checks need of any browser. `press` holds its keys down together, `evaluate`
 * takes and gives JSON, screenshots are PNG files, and `screenshotOfPopup` gives undefined while there is no popup.
 */
export async function openWithPuppeteer(options, size) {
  const browser = await puppeteer.launch({ defaultViewport: size, ...options });
  const [page] = await browser.pages();
  page.on("dialog", (dialog) => dialog.accept().catch(() => undefined));
  return {
    version: await browser.version(),
    goto: (url) => page.goto(url),
    evaluate: (run, ...args) => page.evaluate(run, ...args),
    clickAt: (x, y) => page.mouse.click(x, y),
    async press(...keys) {
      for (const key of keys) await page.keyboard.down(key);
      for (const key of keys.toReversed()) await page.keyboard.up(key);
    },
    screenshot: () => page.screenshot(),
    screenshotOfPopup: async () => (await browser.pages()).find((each) => each !== page)?.screenshot(),
    close: () => browser.close(),
  };
}
