// node plain-command.js PARTS PAGE ENGINE TIMELINE OUTPUT: the yardstick as a whole command, start-up included.
import { createWriteStream, readFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { launchWith, openScript } from "../support/browser.js";

const [parts, script, engine, timeline, output] = process.argv.slice(2);
const browser = await launchWith(await import(parts), engine);
const page = await openScript(browser, readFileSync(script), (request) => pipeline(request, createWriteStream(output)));
await page.evaluate((text) => window.plain.record(text), readFileSync(timeline, "utf8"));
await browser.close();
