// Finds the programs that the tests and benchmarks need, and installs them on a machine that has none.
import { execFileSync } from "node:child_process";
import { accessSync, constants, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { ROOT } from "./bundle.js";

/** `name` is the package's name on conda-forge and in Homebrew. `versionFlag` makes each program exit at once. */
const FFMPEG = { name: "ffmpeg", debianName: "ffmpeg", programs: ["ffmpeg", "ffprobe"], versionFlag: "-version" };
const GLSLANG = { name: "glslang", debianName: "glslang-tools", programs: ["glslangValidator"], versionFlag: "-v" };

function installCommand({ name, debianName }) {
  if (process.platform === "darwin") return `brew install ${name}`;
  if (process.platform === "win32") return `conda install -c conda-forge ${name}`;
  return `sudo apt-get install ${debianName} (or the same with dnf, pacman or zypper)`;
}

export class ProgramUnavailable extends Error {}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function findProgram(name, folders) {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return folders.map((folder) => join(folder, file)).find(isExecutable);
}

/** Runs a program. If it fails, the error's message includes its standard error. */
const run = (program, ...args) =>
  execFileSync(program, args, { stdio: ["ignore", "ignore", "pipe"], maxBuffer: 2 ** 26 });

function installFromCondaForge({ name }, prefix) {
  run("micromamba", "create", "-qy", "-p", prefix, "--override-channels", "-c", "conda-forge", name);
}

/** Downloads a package, and those of its dependencies that are not installed, and returns their paths. */
function downloadDebianPackages(debianName, aptFolder) {
  const lists = join(aptFolder, "lists");
  const archives = join(aptFolder, "archives");
  for (const folder of [lists, archives]) mkdirSync(join(folder, "partial"), { recursive: true });
  // With its state in a folder of our own, apt needs no root and installs nothing on the system.
  const settings = [
    `Dir::State::Lists=${lists}`,
    `Dir::Cache=${aptFolder}`,
    `Dir::Cache::Archives=${archives}`,
    "Debug::NoLocking=true",
  ];
  const aptGet = (...args) => run("apt-get", "-qq", ...settings.flatMap((setting) => ["-o", setting]), ...args);
  aptGet("update");
  aptGet("install", "--download-only", "--reinstall", "--no-install-recommends", debianName);
  return readdirSync(archives)
    .filter((name) => name.endsWith(".deb"))
    .map((name) => join(archives, name));
}

const shellQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Unpacks the distribution's packages, and writes a script for each program that runs it with their libraries. */
function installFromDebian({ debianName, programs }, prefix) {
  const aptFolder = join(prefix, "apt");
  const unpacked = join(prefix, "unpacked");
  for (const archive of downloadDebianPackages(debianName, aptFolder)) run("dpkg-deb", "-x", archive, unpacked);
  rmSync(aptFolder, { recursive: true });

  // BLAS, LAPACK and PulseAudio keep libraries in subfolders, which only a real installation makes known to the loader.
  const libraries = readdirSync(unpacked, { recursive: true }).filter((path) => /\/lib[^/]*\.so[.\d]*$/.test(path));
  const libraryPath = [...new Set(libraries.map((path) => join(unpacked, dirname(path))))].join(delimiter);
  mkdirSync(join(prefix, "bin"));
  for (const name of programs) {
    const program = join(unpacked, "usr", "bin", name);
    const script = `#!/bin/sh\nLD_LIBRARY_PATH=${shellQuoted(libraryPath)} exec ${shellQuoted(program)} "$@"\n`;
    writeFileSync(join(prefix, "bin", name), script, { mode: 0o755 });
  }
}

/** In the order to try them. Homebrew is last because it installs outside the clone. */
const INSTALLERS = [
  { tool: "micromamba", install: installFromCondaForge },
  { tool: "apt-get", install: installFromDebian },
  { tool: "brew", install: ({ name }) => run("brew", "install", name) },
];

/**
 * Returns the path of each of a package's programs, by name: the system's, or else a private copy in `prefix`, which the first
 * call installs. Throws `ProgramUnavailable` if no package manager can provide them.
 */
function provide(wanted, prefix = join(ROOT, "node_modules", ".cache", wanted.name)) {
  const { programs } = wanted;
  const systemFolders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  // On Windows, conda-forge's packages put their programs in Library/bin.
  const folders = [...systemFolders, join(prefix, "bin"), join(prefix, "Library", "bin")];
  const locate = () => Object.fromEntries(programs.map((name) => [name, findProgram(name, folders)]));
  const present = locate();
  if (Object.values(present).every(Boolean)) return present;

  const causes = [];
  for (const { tool, install } of INSTALLERS) {
    if (!findProgram(tool, systemFolders)) {
      causes.push(`${tool} is not installed.`);
      continue;
    }
    console.error(`The tests need ${wanted.name}. Installing it once, with ${tool}…`);
    try {
      rmSync(prefix, { recursive: true, force: true });
      install(wanted, prefix);
      const installed = locate();
      for (const name of programs) run(installed[name] ?? name, wanted.versionFlag);
      return installed;
    } catch (error) {
      rmSync(prefix, { recursive: true, force: true });
      causes.push(`${tool} failed: ${error.message.trim()}`);
    }
  }
  throw new ProgramUnavailable(
    [
      `The tests need ${programs.join(" and ")}, which could be neither found on the PATH nor installed:`,
      ...causes.map((cause) => `  ${cause}`),
      `Install ${wanted.name}, and run the tests again: ${installCommand(wanted)}`,
    ].join("\n"),
  );
}

export const provideFfmpeg = (prefix) => provide(FFMPEG, prefix);
export const provideGlslang = () => provide(GLSLANG);
