import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "../../package.json";

/** The package's folder is two levels above both src/cli and its build, dist/cli. */
export const PACKAGE_ROOT = fileURLToPath(new URL(/* @vite-ignore */ "../..", import.meta.url));
export const PAGE_FOLDER = join(PACKAGE_ROOT, "dist", "page");

/** The path of a timeline that comes with the package. The name may leave out `timelines/` and `.json`. */
export function shippedTimelinePath(name: string): string | undefined {
  const stem = /^(?:timelines\/)?([\w-]+)(?:\.json)?$/.exec(name)?.[1];
  const path = join(PACKAGE_ROOT, "timelines", `${stem}.json`);
  return stem && existsSync(path) ? path : undefined;
}

/** Whether a file is one of an installed package's own files, which an update would replace. */
export const isInstalled = (path: string): boolean =>
  PACKAGE_ROOT.includes("node_modules") && resolve(path).startsWith(PACKAGE_ROOT);

/** The version and a hash of the sources. Two installs with the same id draw the same frames. */
export function buildId(): string {
  return `${version}+${readFileSync(join(PACKAGE_ROOT, "dist", "inputs.sha1"), "utf8").slice(0, 10)}`;
}

/** Where the provided browser is kept between runs. */
export function cacheFolder(): string {
  const { env, platform } = process;
  if (env.ESCAPEMENT_CACHE) return env.ESCAPEMENT_CACHE;
  if (platform === "win32") return join(env.LOCALAPPDATA ?? homedir(), "escapement");
  if (platform === "darwin") return join(homedir(), "Library", "Caches", "escapement");
  return join(env.XDG_CACHE_HOME || join(homedir(), ".cache"), "escapement");
}
