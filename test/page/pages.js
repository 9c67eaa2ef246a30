/** A viewport with few device pixels, for a test that compares no pictures. Without a GPU, pixels cost most of the time. */
export const coarse = (width, height) => ({ width, height, deviceScaleFactor: 0.25 });

/** Stands in for a browser in `openApp`, and has the new page run a function before the app starts. */
export function withScript(browser, script, ...args) {
  return {
    async newPage() {
      const page = await browser.newPage();
      await page.evaluateOnNewDocument(script, ...args);
      return page;
    },
  };
}

/** Turns the wheel by CSS pixels. The browser takes the distance in device pixels. */
export const turnWheel = (page, deltaY) =>
  page.mouse.wheel({ deltaY: deltaY * (page.viewport().deviceScaleFactor ?? 1) });

/** Drags a PNG file to a share of the page's width, and drops it there. */
export const dropPicture = (page, name, bytes, across = 0.5) =>
  page.evaluate(
    (name, bytes, across) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name, { type: "image/png" }));
      const init = { dataTransfer, clientX: across * innerWidth, bubbles: true, cancelable: true };
      for (const type of ["dragover", "drop"]) document.body.dispatchEvent(new DragEvent(type, init));
    },
    name,
    [...bytes],
    across,
  );
