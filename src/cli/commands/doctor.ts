import { availableParallelism } from "node:os";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { alternatives } from "../../base/wording.ts";
import type { Capabilities } from "../../export/headless/protocol.ts";
import { CODECS } from "../../export/plan/codecs.ts";
import { extensionsOfCodec } from "../../export/plan/formats.ts";
import { isAllRight, reportText } from "../../self-test/report.ts";
import { storeFaults } from "../browser/driver-faults.ts";
import type { Engine } from "../browser/flags.ts";
import type { Browser } from "../browser/launch.ts";
import { locateBrowser } from "../browser/locate.ts";
import { runTask } from "../browser/task-runner.ts";
import { catchInterrupts } from "../interrupt.ts";
import { engineOption } from "../options.ts";
import { ffmpegEncoders } from "../render/ffmpeg.ts";

function speedAdvice({ renderer, isSoftware }: Capabilities, browser: Browser): string {
  if (!isSoftware) return "This is a GPU, the fastest back end there is.";
  const forGpu = "A GPU is far faster: install its driver";
  if (process.platform !== "linux") return `This is a software renderer. ${forGpu}, and Chrome or Edge.`;
  if (/llvmpipe/i.test(renderer))
    return `This is the faster of the software renderers. ${forGpu} with EGL support, and give this user access to /dev/dri.`;
  const packages = `${browser.isProvided ? "chromium " : ""}libegl1 libgl1-mesa-dri`;
  return `This is the slowest renderer. Mesa's llvmpipe is several times faster: on Debian, "apt install ${packages}". ${forGpu}.`;
}

const codecsEncodedBy = (encodedBy: "browser" | "ffmpeg") =>
  keysOf(CODECS).filter((codec) => CODECS[codec].encodedBy === encodedBy);

const yesOrNo = (name: string, isPresent: boolean): string => `${name}: ${isPresent ? "yes" : "no"}`;

function describeBrowserCodecs({ codecs }: Capabilities): string {
  return codecsEncodedBy("browser")
    .map((codec) => yesOrNo(`${CODECS[codec].label} (${extensionsOfCodec(codec).join(", ")})`, codecs.includes(codec)))
    .join(", ");
}

async function describeFfmpeg(): Promise<string> {
  const codecs = codecsEncodedBy("ffmpeg");
  const present = await ffmpegEncoders();
  if (!present) return `none; only --codec ${alternatives(codecs)} needs it`;
  const encoders = new Set(codecs.map((codec) => CODECS[codec].name));
  return [...encoders].map((name) => yesOrNo(name, present.includes(name))).join(", ");
}

async function selfTest(engine: Engine): Promise<void> {
  if (engine === "cpu") throw new Failure("--self-test tests WebGL2, which --engine cpu does not use.");
  const { selfTest: report } = await runTask({ type: "self-test" }, engine, {}, catchInterrupts());
  if (!report) throw new Error("The browser sent no report.");
  console.log(reportText(report));
  await storeFaults(report);
  if (!isAllRight(report)) process.exitCode = 1;
}

async function doctor({ engine, selfTest: runsSelfTest }: { engine: Engine; selfTest?: boolean }): Promise<void> {
  const line = (label: string, text: string): void => console.log(`${label.padEnd(9)}${text}`);
  line("Node", `${process.versions.node} on ${process.platform} ${process.arch}`);
  if (runsSelfTest) return selfTest(engine);
  if (engine === "cpu")
    return line("CPU", `${availableParallelism()} threads. A still needs no browser; a clip needs one to encode it.`);
  const browser = await locateBrowser();
  line("Browser", `${browser.path}${browser.isProvided ? " (provided by Escapement)" : ""}`);
  const { capabilities } = await runTask({ type: "capabilities" }, engine, {}, catchInterrupts());
  if (!capabilities) return;
  line("Version", capabilities.browser);
  line("WebGL2", capabilities.renderer);
  line("Codecs", describeBrowserCodecs(capabilities));
  line("ffmpeg", await describeFfmpeg());
  line("Speed", speedAdvice(capabilities, browser));
}

export function doctorCommand(): Command {
  return new Command("doctor")
    .description("report the browser, its WebGL2 renderer and its codecs")
    .option("--self-test", "draw known scenes with WebGL2, and say which are right")
    .addOption(engineOption())
    .action(doctor);
}
