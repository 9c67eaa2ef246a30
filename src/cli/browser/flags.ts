import { existsSync } from "node:fs";
import type { Numbers } from "../../scene/precision.ts";

/** The values of `--engine`. */
export const ENGINES = ["auto", "vulkan", "swiftshader", "cpu"] as const;
export type Engine = (typeof ENGINES)[number];

/** The floating-point type that an engine computes in, which limits how deep it can zoom. */
export const precisionOf = (engine: Engine): Numbers => (engine === "cpu" ? "doubles" : "floats");

const SWIFTSHADER = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
/** On a laptop with two GPUs, Chromium takes the slow one unless it is told otherwise. */
const SYSTEM_GPU = ["--enable-gpu", "--ignore-gpu-blocklist", "--force-high-performance-gpu"];
/** EGL needs no display. It finds the GPU, or else Mesa's llvmpipe, which is several times faster than SwiftShader. */
const LINUX_EGL = [...SYSTEM_GPU, "--use-gl=angle", "--use-angle=gl-egl"];
/** Vulkan needs no display either, and ANGLE takes a discrete GPU there if it finds one. */
const VULKAN = [...SYSTEM_GPU, "--use-gl=angle", "--use-angle=vulkan"];

/** The folders in which the Vulkan loader looks for drivers. NVIDIA's container toolkit uses the first. */
const VULKAN_DRIVER_FOLDERS = ["/etc/vulkan/icd.d", "/usr/share/vulkan/icd.d"];

function linuxBackEnds(): string[][] {
  const hasDriverFile = (name: string): boolean =>
    VULKAN_DRIVER_FOLDERS.some((folder) => existsSync(`${folder}/${name}`));
  // Without a display, EGL may pass over NVIDIA's card and succeed with llvmpipe or an integrated GPU.
  if (existsSync("/dev/nvidiactl") && ["nvidia_icd.json", "nvidia_icd.x86_64.json"].some(hasDriverFile))
    return [VULKAN, LINUX_EGL];
  return VULKAN_DRIVER_FOLDERS.some((folder) => existsSync(folder)) ? [LINUX_EGL, VULKAN] : [LINUX_EGL];
}

/** The flags of each way to get WebGL2, in the order to try them. */
export function backEnds(engine: Engine): string[][] {
  if (engine === "cpu") return [["--disable-gpu"]];
  if (engine === "swiftshader") return [SWIFTSHADER];
  if (engine === "vulkan") return [VULKAN];
  return [...(process.platform === "linux" ? linuxBackEnds() : [SYSTEM_GPU]), SWIFTSHADER];
}

/** Flags that turn off the browser's own network traffic, its first-run pages and its use of the key ring. */
export function quietFlags(): string[] {
  return [
    "--disable-background-networking",
    "--disable-breakpad",
    "--disable-component-extensions-with-background-pages",
    "--disable-component-update",
    "--disable-default-apps",
    "--disable-dev-shm-usage",
    "--disable-extensions",
    "--disable-quic",
    "--disable-sync",
    "--force-color-profile=srgb",
    "--no-default-browser-check",
    "--no-first-run",
    "--no-proxy-server",
    "--password-store=basic",
    "--use-mock-keychain",
    // Most of these features load parts of the browser's own window, and would double its start-up work.
    "--disable-features=InitialWebUI,MediaRouter,OptimizationHints,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,Translate,WebUIOmniboxAimPopup,WebUIOmniboxPopup,WebUIReloadButton",
    // Chromium will not start its sandbox as root.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ];
}

/** Flags for a page that nobody sees, and that may be busy for hours. */
export const HEADLESS_FLAGS = [
  "--headless",
  "--window-size=64,64",
  "--disable-gpu-compositing",
  "--disable-background-timer-throttling",
  "--disable-backgrounding-occluded-windows",
  "--disable-renderer-backgrounding",
  "--disable-hang-monitor",
  "--enable-automation",
  // src/export/headless/collect-garbage.ts says why a render calls the collector.
  "--js-flags=--expose-gc",
  // Nothing is sent through the pipe. The browser quits when the pipe closes, so even a killed command leaves no
  // browser.
  "--remote-debugging-pipe",
];
