import { existsSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "../../package.json";

/** The package's folder is two levels above both src/cli and its build, dist/cli. */
export const PACKAGE_ROOT = fileURLToPath(new URL(/* @vite-ignore */ "../..", import.meta.url));
export const PAGE_FOLDER = join(PACKAGE_ROOT, "dist", "page");

/** The path of a timeline that comes with the package. The name may leave out `timelines/` and `.json`. */
export function shippedTimelinePath(name: string): string | undefined {
  const stem = /^(?:timelines[/\\])?([\w-]+)(?:\.json)?$/.exec(name)?.[1];
  const path = join(PACKAGE_ROOT, "timelines", `${stem}.json`);
  return stem && existsSync(path) ? path : undefined;
}

/** One spelling of a path, without links such as macOS's /tmp, and in the disk's own upper and lower case. */
export function canonicalPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const absolute = resolve(path);
    const folder = dirname(absolute);
    return folder === absolute ? absolute : join(canonicalPath(folder), basename(absolute));
  }
}

/** Whether a file is one of an installed package's own files, which an update would replace. */
export const isInstalled = (path: string): boolean =>
  PACKAGE_ROOT.includes("node_modules") && canonicalPath(path).startsWith(canonicalPath(PACKAGE_ROOT) + sep);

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
