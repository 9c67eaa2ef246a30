import { expect, test } from "vitest";
import { sharedScriptPage } from "../support/shared-browser.js";

async function encoderChosen(...args) {
  const page = await sharedScriptPage("test/support/encoder-trial-page.js");
  return page.evaluate((all) => window.encoderChosen(...all), args);
}

test.each(["mp4", "webm"])("a hardware encoder is used for %s only if it passes its trial", async (format) => {
  expect(await encoderChosen(format, "none")).toBe("the browser's choice");
  for (const fault of ["error", "drops", "black"])
    expect(await encoderChosen(format, fault), fault).toBe("prefer-software");
});

test("with no software encoder to fall back on, the hardware's fault is named", async () => {
  await expect(encoderChosen("mp4", "black", false)).rejects.toThrow("does not work (it wrote a wrong picture)");
});
