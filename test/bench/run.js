// npm run bench [-- SECTION… --rounds N --engine NAME]. Run nothing else meanwhile.

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { deepStills, dive } from "./deep.js";
import { engines } from "./engines.js";
import { launches, steadiness } from "./live.js";
import { memory } from "./memory.js";
import { reading } from "./reading.js";
import { iteratingAlone, wholeCommand } from "./recording.js";
import { sampling } from "./sampling.js";
import { segments } from "./segments.js";
import { studio } from "./studio.js";
import { escapement, sections, settings } from "./tools.js";

const SECTIONS = {
  command: wholeCommand,
  iterating: iteratingAlone,
  engines,
  sampling,
  deep: deepStills,
  dive,
  memory,
  segments,
  reading,
  studio,
  steadiness,
  launches,
};

const unknown = sections.find((name) => !(name in SECTIONS));
if (unknown) {
  console.error(`There is no section "${unknown}". There are: ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(1);
}
const [node, ...doctor] = escapement("doctor", "--engine", settings.engine);
console.log(
  `${cpus().length} × ${cpus()[0]?.model}; medians of ${settings.rounds} rounds\n${execFileSync(node, doctor)}`,
);
for (const name of sections.length > 0 ? sections : Object.keys(SECTIONS)) await SECTIONS[name]();
