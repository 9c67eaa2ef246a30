// Checks that each file under src/ imports only from its own layer and from those before it in src/layers.json.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** The only layers that may import Node's own modules. The others must also run in a browser. */
const NODE_LAYERS = ["cli", "build"];
const IMPORT = /(?:from|import)\s*\(?"([^"]+)"|new URL\("(\.[^"]+\.ts)"/g;

/** @type {string[]} */
const layers = JSON.parse(readFileSync("src/layers.json", "utf8"));

/**
 * The longest name in the list that holds a file, so `gpu/gl` wins over `gpu`.
 * @param {string} file
 */
function layerOf(file) {
  return layers.filter((layer) => file.startsWith(`${layer}/`)).sort((a, b) => b.length - a.length)[0];
}

/** @param {string} file */
function faultsIn(file) {
  const own = layerOf(file);
  if (!own) return ["Its folder is not in src/layers.json."];
  return [...readFileSync(`src/${file}`, "utf8").matchAll(IMPORT)].flatMap(([, imported, worker]) => {
    const name = imported ?? worker ?? "";
    if (name.startsWith("node:"))
      return NODE_LAYERS.includes(own) ? [] : [`${own} runs in browsers, and imports ${name}.`];
    const other = name.startsWith(".") ? layerOf(posix.join(posix.dirname(file), name)) : undefined;
    const isLater = other !== undefined && layers.indexOf(other) > layers.indexOf(own);
    return isLater ? [`${own} comes before ${other} in src/layers.json, and imports ${name}.`] : [];
  });
}

const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /\.(tsx?|js)$/.test(file));
for (const file of sources) {
  for (const fault of faultsIn(file)) {
    console.error(`src/${file}: ${fault}`);
    process.exitCode = 1;
  }
}
