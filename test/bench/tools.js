import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { launchWith } from "../support/browser.js";
import { bundle, ROOT } from "../support/bundle.js";

const options = {
  rounds: { type: "string", default: "3" },
  engine: { type: "string", default: "auto" },
  /** An earlier checkout. The options after it are for the sections that compare with it. */
  baseline: { type: "string" },
  /** Words with commas between. Only the cases whose names hold one are run. */
  only: { type: "string" },
  size: { type: "string", default: "640x360" },
  /** The length of each excerpt of the demo. */
  frames: { type: "string", default: "240" },
  /** At how many places in an excerpt or a timeline pictures are compared. */
  places: { type: "string", default: "2" },
  /** How many of the player's frames are copied, and for how long it plays at most. */
  snapshots: { type: "string", default: "9" },
  seconds: { type: "string" },
  /** A folder for the pictures that xaos.js compares. */
  pictures: { type: "string" },
};
export const { values: settings, positionals: sections } = parseArgs({ options, allowPositionals: true });

process.setMaxListeners(0);

export const scratch = mkdtempSync(join(tmpdir(), "escapement-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export async function bundleToFile(entry, name, bundleOptions) {
  writeFileSync(join(scratch, name), await bundle(entry, bundleOptions));
  return join(scratch, name);
}

// Inside the project, where its imports can find the packages that it needs.
const partsFile = join(ROOT, "dist", "cli", "bench-parts.js");
writeFileSync(partsFile, await bundle("test/support/node-parts.js", { forNode: true }));
process.on("exit", () => rmSync(partsFile, { force: true }));
export const PARTS = pathToFileURL(partsFile).href;

export const timelinePath = (name) => join(ROOT, "test", "bench", "timelines", `${name}.json`);
export const commandIn = (checkout, ...args) => [
  process.execPath,
  join(checkout, "src", "cli", "escapement.js"),
  ...args,
];
export const escapement = (...args) => commandIn(ROOT, ...args);

/** Seconds that a command takes. `watch` gets its process while it runs. */
export async function timeCommand([command, ...args], watch, expectedCode = 0) {
  const began = performance.now();
  const child = spawn(command, args, { stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  watch?.(child);
  const [code] = await once(child, "exit");
  if (code !== expectedCode) throw new Error(`${args.join(" ")} failed: ${log}`);
  return (performance.now() - began) / 1000;
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Each round's results, by contender. They take turns, so that a slow spell of the machine hits them all. */
export async function inTurns(contenders, { reversesOddRounds = false } = {}) {
  const rounds = [];
  const turns = Object.entries(contenders);
  for (let round = 0; round < Number(settings.rounds); round++) {
    const results = {};
    for (const [name, run] of reversesOddRounds && round % 2 ? turns.toReversed() : turns) results[name] = await run();
    rounds.push(results);
  }
  return rounds;
}

/** The median of each contender's results. */
export async function sideBySide(contenders) {
  const rounds = await inTurns(contenders);
  return Object.fromEntries(Object.keys(contenders).map((name) => [name, median(rounds.map((round) => round[name]))]));
}

export function printTable(title, header, rows) {
  console.log(`\n${title}\n`);
  for (const row of [header, header.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
}

export const seconds = (value) => (value === undefined ? "" : `${value.toFixed(value < 1 ? 3 : 1)} s`);
export const times = (ratio) => `${ratio.toFixed(1)}×`;
export const milliseconds = (value) => `${Math.round(value * 1000)} ms`;

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

export const WINDOW = { width: 1280, height: 720 };

export const openServed = (...args) => openServedBy(ROOT, ...args);

/** The page of a checkout's `play` or `edit`. */
export async function openServedBy(checkout, ...args) {
  const [node, ...rest] = commandIn(checkout, ...args, "--port", "0", "--no-open");
  const server = spawn(node, rest, { stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => server.kill());
  const [url] = await once(server.stdout, "data");
  const browser = await launchWith(await import(PARTS), settings.engine, [
    "--autoplay-policy=no-user-gesture-required",
  ]);
  const [page] = await browser.pages();
  await page.setViewport(WINDOW);
  const openedAt = performance.now();
  await page.goto(String(url).trim());
  return { browser, page, openedAt, close: () => browser.close().finally(() => server.kill()) };
}

/** Milliseconds between a page's animation frames, while something is done. */
export async function frameTimes(page, during) {
  const stamps = await page.evaluateHandle(() => {
    const seen = [];
    const note = () => requestAnimationFrame(() => seen.push(performance.now()) && note());
    note();
    return seen;
  });
  await during();
  return stamps.evaluate((seen) => seen.slice(1).map((stamp, index) => stamp - seen[index]));
}
