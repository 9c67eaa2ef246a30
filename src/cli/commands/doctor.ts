import { availableParallelism } from "node:os";
import { Command } from "commander";
import type { Survey } from "../../export/plan/job.ts";
import type { Engine } from "../browser/flags.ts";
import { type Browser, locateBrowser } from "../browser/locate.ts";
import { runJob } from "../browser/run-job.ts";
import { catchInterrupts } from "../interrupt.ts";
import { engineOption } from "../options.ts";
import { ffmpegEncoders } from "../render/ffmpeg.ts";

function advice({ renderer, isSoftware }: Survey, browser: Browser): string {
  if (!isSoftware) return "This is a GPU, the fastest back end there is.";
  const forGpu = "A GPU is far faster: install its driver";
  if (process.platform !== "linux") return `This is a software renderer. ${forGpu}, and Chrome or Edge.`;
  if (/llvmpipe/i.test(renderer))
    return `This is the faster of the software renderers. ${forGpu} with EGL support, and give this user access to /dev/dri.`;
  const packages = `${browser.isProvided ? "chromium " : ""}libegl1 libgl1-mesa-dri`;
  return `This is the slowest renderer. Mesa's llvmpipe is several times faster: on Debian, "apt install ${packages}". ${forGpu}.`;
}

async function doctor({ engine }: { engine: Engine }): Promise<void> {
  const line = (label: string, text: string): void => console.log(`${label.padEnd(9)}${text}`);
  line("Node", `${process.versions.node} on ${process.platform} ${process.arch}`);
  if (engine === "cpu")
    return line("CPU", `${availableParallelism()} threads. A still needs no browser; a clip needs one to encode it.`);
  const browser = await locateBrowser();
  line("Browser", `${browser.path}${browser.isProvided ? " (provided by Escapement)" : ""}`);
  const { survey } = await runJob({ type: "survey" }, engine, {}, catchInterrupts());
  if (!survey) return;
  line("Version", survey.browser);
  line("WebGL2", survey.renderer);
  line(
    "Codecs",
    Object.entries(survey.codecs)
      .map(([name, present]) => `${name}: ${present ? "yes" : "no"}`)
      .join(", "),
  );
  const encoders = await ffmpegEncoders();
  line(
    "ffmpeg",
    encoders
      ? ["libx264", "libx265", "prores_ks", "hap"]
          .map((name) => `${name}: ${encoders.includes(name) ? "yes" : "no"}`)
          .join(", ")
      : "none; only --codec x264, hevc, prores and hap need it",
  );
  line("Speed", advice(survey, browser));
}

export function doctorCommand(): Command {
  return new Command("doctor")
    .description("report the browser, its WebGL2 renderer and its codecs")
    .addOption(engineOption())
    .action(doctor);
}
