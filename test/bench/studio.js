import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { frameTimes, openServed, percentile, printTable, scratch } from "./tools.js";

const QUICK = { iterations: 50 };
const SLOW = { mode: "mandelbrot", center: [-0.7436438870371587, 0.1318259042053119], zoom: 1e12, iterations: 50_000 };

async function dragTimes(count, scene, movesAll) {
  const rotation = Array.from({ length: count }, (_, index) => ({ t: (8 * index) / count, value: index % 7 }));
  const file = join(scratch, "keys.json");
  writeFileSync(file, JSON.stringify({ version: 1, duration: 10, scene, tracks: { rotation } }, null, 1));
  const { page, close } = await openServed("edit", file);
  const { x, y, width } = await (await page.waitForSelector(".key-rows")).boundingBox();
  await new Promise((resolve) => setTimeout(resolve, 4000));
  if (movesAll) await page.click(".track-name");
  const start = x + 14 + 0.4 * (width - 28);
  await page.mouse.move(start, y + 11);
  await page.mouse.down();
  const times = await frameTimes(page, async () => {
    for (let move = 0; move < 200; move++) await page.mouse.move(start + 5 + (move % 100), y + 11);
  });
  await page.mouse.up();
  if ((await page.$eval(".state", ({ textContent }) => textContent)) !== "edited")
    throw new Error("No key was dragged.");
  await close();
  return [0.5, 0.99].map((share) => `${percentile(times, share).toFixed(0)} ms`).join(", ");
}

export async function studio() {
  const rows = [];
  for (const [name, scene] of Object.entries({ "a quick Julia set": QUICK, "1e12, 50,000 iterations": SLOW }))
    rows.push([
      name,
      await dragTimes(10, scene, false),
      await dragTimes(10_000, scene, false),
      await dragTimes(10_000, scene, true),
    ]);
  printTable(
    "Dragging keys: the median and the 99th percentile of the panel's frame times",
    ["picture", "1 key of 10", "1 of 10,000", "all 10,000"],
    rows,
  );
}
