import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, watch } from "node:fs";
import { join } from "node:path";
import {
  escapement,
  inTurns,
  median,
  printTable,
  scratch,
  seconds,
  settings,
  timeCommand,
  timelinePath,
  times,
} from "./tools.js";

const PORT = "16379";
const OUTPUT = join(scratch, "cut.mp4");
const CASES = [
  { name: "julia-spirals", options: ["--fps", "180"], shortFrames: "9" },
  { name: "mandelbrot-dive", options: [], shortFrames: "30" },
];

/** A render's seconds, those from its last segment to its output, and its number of segments, from watching its folder of parts. */
async function watchedRender(name, ...more) {
  const parts = `${OUTPUT}.parts`;
  const segments = new Set();
  let lastKept = 0;
  let joining = 0;
  mkdirSync(parts, { recursive: true });
  const watcher = watch(parts, (_, file) => {
    if (file.startsWith("unfinished-")) joining = (performance.now() - lastKept) / 1000;
    else if (file.endsWith(".part") && !segments.has(file)) {
      segments.add(file);
      lastKept = performance.now();
    }
  });
  const time = await timeCommand(
    escapement("render", timelinePath(name), "-o", OUTPUT, "--samples", "1", "--engine", settings.engine, ...more),
  ).finally(() => watcher.close());
  return { time, joining, count: segments.size };
}

async function measure({ name, options, shortFrames }, farm) {
  const render = (more) => () => watchedRender(name, ...options, ...more);
  const contenders = {
    whole: render(["--segment-frames", "1000000"]),
    cut: render([]),
    short: render(["--segment-frames", shortFrames]),
    farm: render(farm),
  };
  return { name, rounds: await inTurns(contenders, { reversesOddRounds: true }) };
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** The differences are smaller than the machine's swings, so each is taken within a round. */
function report(results) {
  const costs = [];
  const farms = [];
  for (const { name, rounds } of results) {
    const typical = (figureOf) => median(rounds.map(figureOf));
    // One piece is copied into place too, which a render with no segments would not need.
    const unsegmented = ({ whole }) => whole.time - whole.joining;
    const cost = (way) => {
      const shares = rounds.map((round) => round[way].time / unsegmented(round) - 1);
      const sorted = shares.toSorted((a, b) => a - b);
      const quarter = Math.floor((shares.length - 1) / 4);
      const [low, high] = [sorted[quarter], sorted.at(-1 - quarter)].map(percent);
      return [rounds[0][way].count, `${percent(median(shares))} (${low} to ${high})`];
    };
    costs.push([name, seconds(typical(unsegmented)), ...cost("cut"), ...cost("short")]);
    // For a clip of very many such segments, the pace is that of the workers or of the one command that joins.
    const speedUp = (workers) =>
      times(typical(({ cut, farm, whole }) => cut.time / Math.max(farm.time / workers, whole.joining)));
    farms.push([
      name,
      seconds(typical(({ farm, cut }) => (farm.time - cut.time) / farm.count)),
      seconds(typical(({ whole, cut }) => whole.joining / cut.count)),
      speedUp(10),
      speedUp(100),
    ]);
  }
  printTable(
    "What segments cost, with the middle half of the rounds",
    ["timeline", "with none", "segments", "cost", "short segments", "cost"],
    costs,
  );
  printTable(
    "A farm of one, and an estimate of the speed-up with more",
    ["timeline", "extra time a segment", "joining a segment", "10 workers", "100 workers"],
    farms,
  );
}

export async function segments() {
  const redis = spawn("redis-server", ["--port", PORT, "--bind", "127.0.0.1", "--save", ""], { cwd: scratch });
  await once(redis.stdout, "data");
  const farm = ["--farm", `redis://127.0.0.1:${PORT}`];
  const [node, ...rest] = escapement("worker", ...farm);
  const worker = spawn(node, rest, { stdio: "ignore" });
  const results = [];
  try {
    for (const each of CASES) results.push(await measure(each, farm));
  } finally {
    for (const child of [worker, redis]) child.kill();
  }
  report(results);
}
