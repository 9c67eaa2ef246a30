// npm run bench [-- SECTION… --rounds N --engine NAME --baseline DIR]. Run nothing else meanwhile.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { CHECKOUTS } from "./baseline.js";
import { deepStills, dive } from "./deep.js";
import { engines } from "./engines.js";
import { flicker } from "./flicker.js";
import { imageTraps } from "./image-traps.js";
import { landscape } from "./landscape.js";
import { layers } from "./layers.js";
import { launches, steadiness } from "./live.js";
import { liveSharpness } from "./live-sharpness.js";
import { memory } from "./memory.js";
import { peakMemory } from "./peak-memory.js";
import { frameQuality, likeness } from "./picture-quality.js";
import { reading } from "./reading.js";
import { iteratingAlone, otherFormulas, wholeCommand } from "./recording.js";
import { renderSpeed } from "./render-speed.js";
import { sampling } from "./sampling.js";
import { segments } from "./segments.js";
import { studio } from "./studio.js";
import { commandIn, escapement, sections, settings } from "./tools.js";
import { trails } from "./trails.js";
import { wraps } from "./wraps.js";

const SECTIONS = {
  command: wholeCommand,
  formulas: otherFormulas,
  iterating: iteratingAlone,
  engines,
  sampling,
  trails,
  layers,
  flicker,
  deep: deepStills,
  dive,
  memory,
  segments,
  reading,
  studio,
  steadiness,
  wraps,
  launches,
  traps: imageTraps,
  landscape,
};

/** These need `--baseline`, and with it they are the default. */
const COMPARISONS = {
  speed: renderSpeed,
  quality: frameQuality,
  likeness,
  sharpness: liveSharpness,
  peaks: peakMemory,
};
const ALL = { ...SECTIONS, ...COMPARISONS };

function quit(message) {
  console.error(message);
  process.exit(1);
}

const unknown = sections.find((name) => !(name in ALL));
if (unknown) quit(`There is no section "${unknown}". There are: ${Object.keys(ALL).join(", ")}.`);
const comparison = sections.find((name) => name in COMPARISONS);
if (CHECKOUTS.baseline) {
  const [program, entry] = commandIn(CHECKOUTS.baseline);
  if (!existsSync(entry))
    quit(`${CHECKOUTS.baseline} is not a checkout of Escapement. Make one with "git worktree add".`);
  // Any command builds a checkout first, which must not be timed.
  execFileSync(program, [entry, "--version"]);
} else if (comparison) quit(`"${comparison}" compares with an earlier checkout. Name its folder with --baseline.`);
const [node, ...doctor] = escapement("doctor", "--engine", settings.engine);
console.log(
  `${cpus().length} × ${cpus()[0]?.model}; medians of ${settings.rounds} rounds\n${execFileSync(node, doctor)}`,
);
const byDefault = Object.keys(CHECKOUTS.baseline ? COMPARISONS : SECTIONS);
for (const name of sections.length > 0 ? sections : byDefault) await ALL[name]();
