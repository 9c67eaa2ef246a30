import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, posix, win32 } from "node:path";
import { Failure } from "../../base/failure.ts";
import type { Browser } from "./launch.ts";

const COMMANDS = [
  "google-chrome-stable",
  "google-chrome",
  "chromium",
  "chromium-browser",
  "microsoft-edge-stable",
  "microsoft-edge",
];

/** Where Chrome, Chromium and Edge are installed, best first. */
export function usualPlaces(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === "win32") {
    const roots = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].filter((root) => root !== undefined);
    const programs = [
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ];
    return programs.flatMap((program) => roots.map((root) => win32.join(root, program)));
  }
  if (platform === "darwin") {
    const roots = ["/Applications", posix.join(homedir(), "Applications")];
    return ["Google Chrome", "Chromium", "Microsoft Edge"].flatMap((app) =>
      roots.map((root) => `${root}/${app}.app/Contents/MacOS/${app}`),
    );
  }
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  return [
    ...COMMANDS.flatMap((command) => folders.map((folder) => posix.join(folder, command))),
    "/opt/google/chrome/chrome",
    "/opt/microsoft/msedge/msedge",
  ];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Finds the browser that ESCAPEMENT_BROWSER names, or else one that the user has installed, or else provides one. */
export async function locateBrowser(): Promise<Browser> {
  const named = process.env.ESCAPEMENT_BROWSER;
  if (named && named !== "provided") {
    const folders = (process.env.PATH ?? "").split(delimiter);
    const path = [named, ...folders.map((folder) => posix.join(folder, named))].find(isProgram);
    if (!path)
      throw new Failure(
        `ESCAPEMENT_BROWSER names ${named}, which is not a program. Point it at Chrome, Chromium or Edge, or unset it.`,
      );
    return { path };
  }
  const path = named ? undefined : usualPlaces(process.platform, process.env).find(isProgram);
  if (path) return { path };
  const { provideBrowser } = await import("./provide.ts");
  return provideBrowser();
}
