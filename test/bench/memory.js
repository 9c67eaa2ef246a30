import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { escapement, printTable, scratch, settings, timeCommand, timelinePath } from "./tools.js";

/** Proportional set size of a process and all below it, so that shared pages count once. */
export function treeKilobytes(pid) {
  try {
    const own = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, "utf8"))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" "),
    );
    return children.filter(Boolean).reduce((sum, child) => sum + treeKilobytes(child), own);
  } catch {
    // It ended while it was being read.
    return 0;
  }
}

/** Samples a process and all below it. Gives the function that stops, and tells the peak in megabytes. */
export function watchMemory(pid) {
  let peak = 0;
  const timer = setInterval(() => {
    peak = Math.max(peak, treeKilobytes(pid) / 1024);
  }, 200);
  return () => {
    clearInterval(timer);
    return peak;
  };
}

/** Megabytes. */
export async function peakOfCommand(command) {
  let stop;
  await timeCommand(command, (child) => {
    stop = watchMemory(child.pid);
  });
  return stop();
}

function peakMegabytes(format, seconds) {
  const file = join(scratch, "loop.json");
  const output = join(scratch, `memory.${format}`);
  writeFileSync(
    file,
    JSON.stringify({ ...JSON.parse(readFileSync(timelinePath("julia-spirals"), "utf8")), loop: true }),
  );
  const command = escapement(
    "render",
    file,
    "-o",
    output,
    "--samples",
    "1",
    "--to",
    String(seconds),
    "--engine",
    settings.engine,
  );
  return peakOfCommand(command);
}

export async function memory() {
  if (process.platform !== "linux") return console.log("\nPeak memory is measured on Linux only.");
  const rows = [];
  for (const format of ["mp4", "webm"]) {
    const short = await peakMegabytes(format, 2);
    const long = await peakMegabytes(format, 20);
    rows.push([format, `${short.toFixed(0)} MB`, `${long.toFixed(0)} MB`, `${((long / short - 1) * 100).toFixed(0)}%`]);
  }
  printTable(
    "Peak memory of the command and its browser, julia-spirals in a loop",
    ["format", "120 frames", "1,200 frames", "growth"],
    rows,
  );
}
