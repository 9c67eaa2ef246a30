import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchWith, openScript } from "../support/browser.js";
import { bundle } from "../support/bundle.js";
import { ffmpegCommand } from "./recording.js";
import {
  escapement,
  PARTS,
  printTable,
  scratch,
  seconds,
  settings,
  sideBySide,
  timeCommand,
  timelinePath,
  times,
} from "./tools.js";

const STILLS = ["e14", "floral-fantasy", "e113", "flake", "e1000"];

export async function deepStills() {
  const browser = await launchWith(await import(PARTS), settings.engine);
  const page = await openScript(browser, await bundle("test/bench/deep-page.js"));
  const rows = [];
  for (const name of STILLS) {
    const text = readFileSync(timelinePath(`still-${name}`), "utf8");
    const run = (method) => () => page.evaluate((which, file) => window.deep[which](file), method, text);
    // Compiles the shaders.
    await run("ours")();
    const { ours, plain } = await sideBySide({ ours: run("ours"), plain: run("plain") });
    rows.push([
      name,
      seconds(ours),
      seconds(plain),
      times(plain / ours),
      `${(100 * (await run("agreement")())).toFixed(0)}%`,
    ]);
  }
  await browser.close();
  printTable("Deep stills", ["location", "Escapement", "plain perturbation", "speed-up", "equal counts"], rows);
}

export async function dive() {
  const file = timelinePath("mandelbrot-dive");
  const output = join(scratch, "dive.mp4");
  const render =
    (...more) =>
    () =>
      timeCommand(escapement("render", file, "-o", output, "--samples", "1", "--engine", settings.engine, ...more));
  const { ours, plain, ffmpeg } = await sideBySide({
    ours: render(),
    plain: render("--no-reuse"),
    ffmpeg: () => timeCommand(ffmpegCommand(JSON.parse(readFileSync(file, "utf8")), output)),
  });
  const row = [seconds(ours), seconds(plain), times(plain / ours), seconds(ffmpeg), `${(ffmpeg / ours).toFixed(2)}×`];
  printTable("A dive, to H.264", ["`render`", "`--no-reuse`", "speed-up", "ffmpeg", "speed-up"], [row]);
}
