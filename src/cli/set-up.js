// Installs a clone's packages and builds it, when either is missing or out of date. Every command calls `setUp` first.
// As a script it takes the steps to run: `tools` installs the test and lint tools, and `build` (the default) is `setUp`.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BUILD_INPUTS = ["index.html", "package-lock.json", "vite.config.ts"];
const BUILD_FOLDERS = ["src", "glsl", "timelines"];
const BUILD_STAMP = join(ROOT, "dist", "inputs.sha1");
const PACKAGE_LOCK = join(ROOT, "package-lock.json");
/** npm's list of the installed packages. npm writes it last, so an interrupted install has none. */
const INSTALLED_LIST = join(ROOT, "node_modules", ".package-lock.json");
const PID_FILE = join(ROOT, "dist", "setting-up.pid");
/** After this many attempts at the lock, the user is told of the wait. The owner's id may have gone to another program. */
const QUIET_ATTEMPTS = 25;
/** The keys in package-lock.json of the package itself, and of the workspace that lists the test and lint tools. */
const MAIN_PACKAGE = "";
const TOOLS_WORKSPACE = "test";

/** @typedef {{ version?: string, dependencies?: object, devDependencies?: object }} LockEntry */

/** @type {(message: string) => never} */
function quit(message) {
  console.error(message);
  process.exit(1);
}

/** @type {(file: string) => string | undefined} */
function contentOf(file) {
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

/**
 * A hash of the sources in a clone. The machines of a farm compare it, so it must not depend on a system's line ends, or
 * on the order in which a disk lists its files.
 * @type {(root: string) => string}
 */
export function fingerprint(root) {
  const hash = createHash("sha1");
  for (const file of [...BUILD_INPUTS, ...BUILD_FOLDERS.flatMap((folder) => filesIn(root, folder))].sort())
    hash.update(file).update(readFileSync(join(root, file), "latin1").replaceAll("\r\n", "\n"), "latin1");
  return hash.digest("hex");
}

/** @type {(root: string, folder: string) => string[]} */
function filesIn(root, folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return filesIn(root, path);
    // On a disk of another system, macOS puts a hidden `._name` beside each file.
    return entry.isFile() && /^[^.].*\.(tsx?|js|css|glsl|json|ogg)$/.test(entry.name) ? [path] : [];
  });
}

/** @type {(step: string, command: string, args: string[], shell?: boolean) => void} */
function run(step, command, args, shell = false) {
  // Standard output belongs to the command itself.
  const { status, error } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    shell,
    env: { ...process.env, NODE_ENV: "production" },
  });
  if (error) console.error(error.message);
  if (status !== 0) quit(`${step} failed; the cause is above. Fix it and run the command again.`);
}

/** @type {(lockFile: string) => Record<string, LockEntry>} */
function packagesIn(lockFile) {
  return JSON.parse(contentOf(lockFile) ?? "{}").packages ?? {};
}

/**
 * Whether every direct dependency of the main package, or of a workspace, is installed at some version.
 * @type {(workspace: string) => boolean}
 */
function hasDependenciesOf(workspace) {
  const installed = packagesIn(INSTALLED_LIST);
  const { dependencies, devDependencies } = packagesIn(PACKAGE_LOCK)[workspace] ?? {};
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => `node_modules/${name}` in installed);
}

function hasOutdatedPackage() {
  const locked = packagesIn(PACKAGE_LOCK);
  return Object.entries(packagesIn(INSTALLED_LIST)).some(
    ([path, { version }]) => path in locked && locked[path]?.version !== version,
  );
}

/** @type {(workspaces: string[]) => boolean} */
function isInstalled(workspaces) {
  return workspaces.every(hasDependenciesOf) && !hasOutdatedPackage();
}

/** @type {(options: { withTools: boolean }) => void} */
function install({ withTools }) {
  if (isInstalled(withTools ? [MAIN_PACKAGE, TOOLS_WORKSPACE] : [MAIN_PACKAGE])) return;
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  if (!withTools) args.push("--workspaces=false");
  console.error("Installing dependencies…");
  // On Windows npm is a .cmd script, which needs a shell. Node 24 warns if a shell is given its arguments apart.
  if (process.platform === "win32") run("Installing dependencies", `npm ${args.join(" ")}`, [], true);
  else run("Installing dependencies", "npm", args);
}

function build() {
  console.error("Building…");
  const vite = [join(ROOT, "node_modules", "vite", "bin", "vite.js"), "build", "--logLevel", "warn"];
  const types = [join(ROOT, "node_modules", "typescript", "bin", "tsc"), "-p", join("src", "library")];
  for (const args of [[...vite, "--app"], [...vite, "--mode", "library"], [...vite, "--mode", "packed"], types])
    run("Building", process.execPath, args);
}

/** @type {(pid: number) => boolean} */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    // The process is another user's, or on Windows one that runs as administrator.
    return /** @type {NodeJS.ErrnoException} */ (error).code === "EPERM";
  }
}

/** Waits until no other process is setting up. Two builds at once would empty dist/ under each other. */
async function takeLock() {
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  for (let attempt = 1; ; attempt++) {
    try {
      return writeFileSync(PID_FILE, String(process.pid), { flag: "wx" });
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      // Windows gives EPERM for a moment while another process removes the file.
      if (code !== "EEXIST" && !(code === "EPERM" && attempt < QUIET_ATTEMPTS))
        quit(`Cannot build Escapement: ${message}`);
      await sleep(200);
      const owner = Number(contentOf(PID_FILE));
      if (!(owner > 0 && isRunning(owner))) releaseLock();
      else if (attempt === QUIET_ATTEMPTS)
        console.error(
          `Waiting for process ${owner} to finish setting up. If it is another program, delete ${PID_FILE}.`,
        );
    }
  }
}

function releaseLock() {
  // A virus scanner may have the file open, and Node tries again only with `recursive`.
  rmSync(PID_FILE, { force: true, recursive: true, maxRetries: 5 });
}

/** @type {(work: () => void) => Promise<void>} */
async function withLock(work) {
  await takeLock();
  try {
    work();
  } finally {
    releaseLock();
  }
}

function checkNodeVersion() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    quit(`Escapement needs Node 20.19 or later, and this is ${process.versions.node}.`);
}

async function installTools() {
  checkNodeVersion();
  if (!isInstalled([MAIN_PACKAGE, TOOLS_WORKSPACE])) await withLock(() => install({ withTools: true }));
}

/**
 * Makes dist/ match the sources, after installing the packages that the build needs.
 * @type {() => Promise<void>}
 */
export async function setUp() {
  checkNodeVersion();
  // An installed package comes built, without its sources.
  if (!existsSync(join(ROOT, "vite.config.ts"))) return;

  const inputs = fingerprint(ROOT);
  const isReady = () => contentOf(BUILD_STAMP) === inputs && existsSync(INSTALLED_LIST);
  if (isReady()) return;
  await withLock(() => {
    // Another process may have built while this one waited for the lock.
    if (isReady()) return;
    // The "prepare" script runs inside npm's own install. Otherwise a reinstall keeps the tools if they were there.
    if (process.env.npm_lifecycle_event !== "prepare") install({ withTools: hasDependenciesOf(TOOLS_WORKSPACE) });
    build();
    writeFileSync(BUILD_STAMP, inputs);
  });
}

// A module's URL has its links resolved, such as macOS's /tmp or a junction on Windows, and the script's path has not.
const [, script = ""] = process.argv;
if (existsSync(script) && realpathSync(script) === fileURLToPath(import.meta.url)) {
  const steps = process.argv.slice(2);
  if (steps.includes("tools")) await installTools();
  if (steps.includes("build") || steps.length === 0) await setUp();
}
