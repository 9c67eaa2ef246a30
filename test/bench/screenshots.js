// The manual's pictures of the page, made by using it.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { openLiveDesk, rest } from "./live.js";
import { openServed, scratch } from "./tools.js";

async function screenshot(page, name) {
  await rest(10);
  const input = await page.screenshot();
  execFileSync("ffmpeg", ["-v", "error", "-y", "-i", "-", "-q:v", "4", join(ROOT, "docs", "pictures", `${name}.jpg`)], {
    input,
  });
}

const demo = await openServed("edit", join(ROOT, "timelines", "escapement.json"));
await demo.page.locator(".shot-block:nth-child(3)").click();
await demo.page.keyboard.press("Escape");
await screenshot(demo.page, "studio");
await demo.close();

const { page, close } = await openServed("edit", join(scratch, "show.json"));
const [chooser] = await Promise.all([page.waitForFileChooser(), page.locator('[aria-label="Add music"]').click()]);
await chooser.accept([join(ROOT, "timelines", "music", "escapement.ogg")]);
await page.waitForSelector(".waveform");
await page.keyboard.press("k");
await page.mouse.click(1150, 474);
await page.mouse.move(715, 215);
await page.mouse.wheel({ deltaY: -700 });
await screenshot(page, "studio-key");
await page.keyboard.press("k");
await page.locator('[aria-label^="Keys of zoom"]').click();
await page.locator('[aria-label="Curve"]').click();
await page.select('[aria-label="Ease"]', "overshoot");
await screenshot(page, "studio-curve");
await close();

const desk = await openLiveDesk();
await desk.page.keyboard.press("Digit4");
await desk.page.evaluate(() => Object.assign(window.escapement.frameSource.mixer.onAir, { isHeld: true }));
await screenshot(desk.page, "live");
await desk.close();
