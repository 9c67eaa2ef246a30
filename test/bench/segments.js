import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import {
  escapement,
  median,
  printTable,
  scratch,
  seconds,
  settings,
  sideBySide,
  timeCommand,
  timelinePath,
  times,
} from "./tools.js";

const PORT = "16379";
const render =
  (name, ...more) =>
  () =>
    timeCommand(
      escapement(
        "render",
        timelinePath(name),
        "-o",
        join(scratch, "cut.mp4"),
        "--samples",
        "1",
        "--engine",
        settings.engine,
        ...more,
      ),
    );
const percent = (time, whole) => `${(100 * (time / whole - 1)).toFixed(1)}%`;

export async function segments() {
  const redis = spawn("redis-server", ["--port", PORT, "--bind", "127.0.0.1", "--save", ""], { cwd: scratch });
  await once(redis.stdout, "data");
  const farm = ["--farm", `redis://127.0.0.1:${PORT}`];
  const [node, ...rest] = escapement("worker", ...farm);
  const worker = spawn(node, rest);
  let [sent, lastSent] = [0, 0];
  worker.stderr.on("data", (text) => {
    sent += String(text).split("Sent").length - 1;
    if (String(text).includes("Sent")) lastSent = performance.now();
  });
  const [rows, estimates] = [[], []];
  try {
    for (const [name, ...options] of [["julia-spirals", "--fps", "180"], ["mandelbrot-dive"]]) {
      sent = 0;
      const joins = [];
      const { whole, cut, farmed } = await sideBySide({
        whole: render(name, ...options, "--segment-frames", "1000000"),
        cut: render(name, ...options),
        farmed: () =>
          render(name, ...options, ...farm)().finally(() => joins.push((performance.now() - lastSent) / 1000)),
      });
      const count = sent / Number(settings.rounds);
      const joining = median(joins);
      // Amdahl's law, for a clip of very many such segments: only the joining is not shared out.
      const speedUp = (workers) => whole / ((farmed - joining) / workers + joining);
      estimates.push([name, times(speedUp(10)), times(speedUp(100))]);
      rows.push([
        name,
        count,
        seconds(whole),
        seconds(cut),
        percent(cut, whole),
        seconds(farmed),
        seconds((farmed - whole) / count),
        seconds(joining / count),
      ]);
    }
  } finally {
    for (const child of [worker, redis]) child.kill();
  }
  printTable(
    "Segments",
    [
      "timeline",
      "segments",
      "in one piece",
      "in segments",
      "cost",
      "through a farm of one",
      "its cost a segment",
      "of that, joining",
    ],
    rows,
  );
  printTable("An estimate of a farm's speed-up", ["timeline", "10 workers", "100 workers"], estimates);
}
