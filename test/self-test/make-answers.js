// `npm run answers` rewrites the answers in src/self-test/. Run it after adding a scene, an effect or a colouring.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PARTS } from "../bench/tools.js";
import { launchWith, openScript } from "../support/browser.js";
import { bundle, ROOT } from "../support/bundle.js";

const browser = await launchWith(await import(PARTS));
const page = await openScript(browser, await bundle("test/self-test/answers-page.js"));
const files = await page.evaluate(() => window.answers()).finally(() => browser.close());
for (const [name, answers] of Object.entries(files))
  writeFileSync(join(ROOT, "src", "self-test", name), `${JSON.stringify(answers, null, 2)}\n`);
