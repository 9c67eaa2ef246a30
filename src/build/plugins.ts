// The Vite plugins of vite.config.ts.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Plugin, type Rolldown } from "vite";

/** The folders of the npm packages that have gone into a bundle. */
const bundled = new Set<string>();

/** The libraries that packages hold as WebAssembly, and of which they carry no notice themselves. */
const COMPILED_IN: Readonly<Record<string, string>> = {
  "opus-decoder": "Contains libopus, copyright Xiph.Org and others, BSD-3-Clause: https://opus-codec.org/license/",
  "@wasm-audio-decoders/ogg-vorbis":
    "Contains libvorbis, copyright Xiph.Org Foundation, BSD-3-Clause: https://xiph.org/vorbis/",
};

/** A package's name, version and licence, with the text of its licence files. */
function noticeOf(folder: string): string {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (COMPILED_IN[name]) texts.push(COMPILED_IN[name]);
  return [`${name} ${version}, ${license}${author ? `, by ${author.name ?? author}` : ""}`, ...texts].join("\n\n");
}

const noticesOf = (folders: readonly string[]): string =>
  `${folders.map(noticeOf).join(`\n\n${"-".repeat(80)}\n\n`)}\n`;

/** Notes the packages that go into a bundle. A worker is built by itself, so its build needs this plugin too. */
export function notePackages(folders = bundled): Plugin {
  return {
    name: "note-packages",
    enforce: "pre",
    load(id) {
      const folder = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
      if (folder) folders.add(folder);
    },
  };
}

/** Writes the licences of Escapement and of the noted packages beside the bundle. */
export function writeNotices(): Plugin {
  return {
    name: "write-notices",
    generateBundle() {
      const source = noticesOf([".", ...[...bundled].sort()]);
      this.emitFile({ type: "asset", fileName: "THIRD-PARTY-NOTICES.txt", source });
    },
  };
}

/** Puts Web Workers inside the bundle, for a bundle that must work without any file beside it. */
export function inlineWorkers(): Plugin {
  return {
    name: "inline-workers",
    enforce: "pre",
    transform: (code, id) => (id.endsWith(".ts") ? code.replace('?worker"', '?worker&inline"') : undefined),
  };
}

/** Starts each Web Worker from the packed player's own script; see src/library/packed-script.ts. */
export function workersFromOwnScript(): Plugin {
  const prefix = "\0own-script-worker:";
  return {
    name: "workers-from-own-script",
    enforce: "pre",
    resolveId: (source) => (source.endsWith(".ts?worker") ? prefix + basename(source, ".ts?worker") : undefined),
    load(id) {
      if (!id.startsWith(prefix)) return undefined;
      const options = JSON.stringify({ name: id.slice(prefix.length) });
      return `export default function () { return new Worker(window.packedScriptUrl, ${options}); }`;
    },
    buildEnd() {
      const ids = [...this.getModuleIds()];
      const workers = ids.filter((id) => id.startsWith(prefix)).map((id) => id.slice(prefix.length));
      const missing = workers.find((name) => !ids.some((id) => id.endsWith(`/${name}.ts`)));
      if (missing) this.error(`Add "${missing}" to WORKERS in src/library/packed-script.ts.`);
    },
  };
}

/** Strips comments and indentation from shaders. Line breaks stay, so that the line numbers in errors hold. */
export function leanShaders(): Plugin {
  return {
    name: "lean-shaders",
    enforce: "pre",
    load(id) {
      if (!id.endsWith(".glsl?raw")) return undefined;
      const text = readFileSync(id.slice(0, -"?raw".length), "utf8").replaceAll("\r\n", "\n");
      return `export default ${JSON.stringify(text.replace(/^ +| *\/\/.*/gm, ""))}`;
    },
  };
}

/**
 * Puts the parts of the bundled font beside the packed player, so that `pack` can take only those that a show needs.
 */
export function fontsAside(): Plugin {
  return {
    name: "fonts-aside",
    enforce: "pre",
    load(id) {
      const [, file, part] = /^(.*jost-(.+)-wght-normal\.woff2)\?url$/.exec(id) ?? [];
      if (!file) return undefined;
      this.emitFile({ type: "asset", fileName: `${part}.woff2`, source: readFileSync(file) });
      return `export default window.packed.fonts["${part}"]`;
    },
  };
}

/** Bundles one script, whose exports go into the global `name`, and adds the folders of its packages to `folders`. */
async function buildScript(entry: string, name: string, target: string[], folders: Set<string>): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: "error",
    plugins: [notePackages(folders)],
    build: { write: false, target, lib: { entry, formats: ["iife"], name } },
  })) as [Rolldown.RolldownOutput];
  return output[0].code;
}

/** Builds the script that decompresses the packed player. Its licences are among the player's. */
export function unpackerAside(target: string[]): Plugin {
  return {
    name: "unpacker-aside",
    async buildStart() {
      const source = await buildScript("src/library/unpack-player.ts", "unpacker", target, bundled);
      this.emitFile({ type: "asset", fileName: "unpack-player.js", source });
    },
  };
}

/**
 * Builds the Ogg decoder as a script beside the packed player, with its own notices, so that `pack` can leave it out of
 * a show that has no Ogg file. The script defines `window.oggDecoder`.
 */
export function oggDecoderAside(target: string[]): Plugin {
  return {
    name: "ogg-decoder-aside",
    enforce: "pre",
    async load(entry) {
      if (!entry.endsWith("/src/audio/ogg.ts")) return undefined;
      const folders = new Set<string>();
      const source = await buildScript(entry, "oggDecoder", target, folders);
      this.emitFile({ type: "asset", fileName: "ogg-decoder.js", source });
      this.emitFile({ type: "asset", fileName: "OGG-DECODER-NOTICES.txt", source: noticesOf([...folders].sort()) });
      return "export const oggAsWav = (file) => window.oggDecoder.oggAsWav(file);";
    },
  };
}
