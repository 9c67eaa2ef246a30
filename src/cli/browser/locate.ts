import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { posix, resolve, win32 } from "node:path";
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

/** Windows' `set NAME="C:\Program Files\…"` makes the quotes a part of the value. */
const withoutQuotes = (text: string): string => text.replace(/^"(.*)"$/, "$1");

/** The paths at which a shell would look for a command. */
function placesOnPath(command: string, platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  const { delimiter, join } = platform === "win32" ? win32 : posix;
  const folders = (env.PATH ?? "").split(delimiter).map(withoutQuotes).filter(Boolean);
  return folders.map((folder) => join(folder, command));
}

/** The paths that a value of ESCAPEMENT_BROWSER may mean, best first. */
export function placesNamedBy(value: string, platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  const name = withoutQuotes(value);
  const app = platform === "darwin" && /([^/]+)\.app\/?$/.exec(name)?.[1];
  if (app) return [posix.join(name, "Contents", "MacOS", app)];
  // Of the extensions in PATHEXT, Node can start only programs, and not a script such as a .cmd.
  const file = platform === "win32" && !/\.(exe|com)$/i.test(name) ? `${name}.exe` : name;
  return [file, ...placesOnPath(file, platform, env)];
}

/** Where Chrome, Chromium and Edge are installed, best first. */
export function usualPlaces(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === "win32") {
    const roots = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].filter((root) => root !== undefined);
    const programs = [
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ];
    return [
      ...programs.flatMap((program) => roots.map((root) => win32.join(root, program))),
      ...["chrome.exe", "msedge.exe"].flatMap((command) => placesOnPath(command, platform, env)),
    ];
  }
  const onPath = COMMANDS.flatMap((command) => placesOnPath(command, platform, env));
  if (platform === "darwin") {
    const roots = ["/Applications", posix.join(homedir(), "Applications")];
    const apps = ["Google Chrome", "Chromium", "Microsoft Edge"].flatMap((app) =>
      roots.map((root) => `${root}/${app}.app/Contents/MacOS/${app}`),
    );
    return [...apps, ...onPath];
  }
  return [...onPath, "/opt/google/chrome/chrome", "/opt/microsoft/msedge/msedge"];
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
    const path = placesNamedBy(named, process.platform, process.env).find(isProgram);
    if (!path)
      throw new Failure(
        `ESCAPEMENT_BROWSER names ${named}, which is not a program. Point it at Chrome, Chromium or Edge, or unset it.`,
      );
    // A bare name would be looked for on the PATH again, though it may be a file in the current folder.
    return { path: resolve(path) };
  }
  const path = named ? undefined : usualPlaces(process.platform, process.env).find(isProgram);
  if (path) return { path };
  const { provideBrowser } = await import("./provide.ts");
  return provideBrowser();
}
