// Installs and builds a clone when either is missing or out of date. Run as a script, it does only that.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BUILD_INPUTS = ["index.html", "package-lock.json", "vite.config.ts"];
const BUILD_FOLDERS = ["src", "glsl", "timelines"];
const BUILD_STAMP = join(ROOT, "dist", "inputs.sha1");
/** What npm has installed, which it writes last. */
const INSTALLED = join(ROOT, "node_modules", ".package-lock.json");
const LOCK = join(ROOT, "dist", "setting-up.pid");

/** @type {(message: string) => never} */
function quit(message) {
  console.error(message);
  process.exit(1);
}

/** @type {(file: string) => string | undefined} */
function contentOf(file) {
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

/** @type {(files: string[]) => string} */
function fingerprint(files) {
  const hash = createHash("sha1");
  for (const file of files) hash.update(file.replaceAll("\\", "/")).update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

/** @type {(folder: string) => string[]} */
function filesIn(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return filesIn(join(folder, entry.name));
    return entry.isFile() && /\.(tsx?|js|css|glsl|json|ogg)$/.test(entry.name) ? [join(folder, entry.name)] : [];
  });
}

/** @type {(step: string, command: string, args: string[], shell?: boolean) => void} */
function run(step, command, args, shell = false) {
  // Standard output belongs to the command itself.
  const { status } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    shell,
    env: { ...process.env, NODE_ENV: "production" },
  });
  if (status !== 0) quit(`${step} failed; the cause is above. Mend it and run the command again.`);
}

/** @type {(lockFile: string) => Record<string, { version?: string, optional?: boolean }>} */
function packagesIn(lockFile) {
  return JSON.parse(contentOf(lockFile) ?? "{}").packages ?? {};
}

function install() {
  const installed = packagesIn(INSTALLED);
  const wanted = Object.entries(packagesIn(join(ROOT, "package-lock.json")));
  if (wanted.every(([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version))
    return;
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  console.error("Installing dependencies…");
  run("Installing dependencies", "npm", args, process.platform === "win32");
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
  } catch {
    return false;
  }
}

/** Commands that start together take turns, or one would empty dist/ under the other. */
async function takeLock() {
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  for (;;) {
    try {
      return writeFileSync(LOCK, String(process.pid), { flag: "wx" });
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code !== "EEXIST") quit(`Cannot build Escapement: ${message}`);
      await sleep(200);
      const owner = Number(contentOf(LOCK));
      if (!(owner > 0 && isRunning(owner))) rmSync(LOCK, { force: true });
    }
  }
}

/** @type {() => Promise<void>} */
export async function setUp() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    quit(`Escapement needs Node 20.19 or later, and this is ${process.versions.node}.`);
  // An installed package comes built, without its sources.
  if (!existsSync(join(ROOT, "vite.config.ts"))) return;

  const wanted = fingerprint([...BUILD_INPUTS, ...BUILD_FOLDERS.flatMap(filesIn)]);
  const isReady = () => contentOf(BUILD_STAMP) === wanted && existsSync(INSTALLED);
  if (isReady()) return;
  await takeLock();
  try {
    if (isReady()) return;
    // As the "prepare" script, this runs inside the install.
    if (process.env.npm_lifecycle_event !== "prepare") install();
    build();
    writeFileSync(BUILD_STAMP, wanted);
  } finally {
    rmSync(LOCK, { force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await setUp();
