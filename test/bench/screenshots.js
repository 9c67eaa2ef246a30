// The manual's pictures of the page, made by using it.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { LAYER_STILLS } from "../../docs/tools/layer-pictures.js";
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

const [{ scene, layers }] = LAYER_STILLS;
const opacity = [0.9, 0.2, 0.9].map((value, index) => ({ t: 5 * index, value }));
const named = [
  { ...layers[0], name: "Relief" },
  { ...layers[1], name: "Gold edge", tracks: { opacity } },
];
writeFileSync(join(scratch, "layers.json"), JSON.stringify({ version: 1, duration: 12, scene, layers: named }));
const layered = await openServed("edit", join(scratch, "layers.json"));
for (const name of ["Layers", "Gold edge"]) await layered.page.locator(`[aria-label="${name}"]`).click();
await screenshot(layered.page, "studio-layers");
await layered.close();

const desk = await openLiveDesk();
await desk.page.keyboard.press("Digit4");
await desk.page.evaluate(() => Object.assign(window.escapement.frameSource.mixer.onAir, { isHeld: true }));
await screenshot(desk.page, "live");
await desk.close();
