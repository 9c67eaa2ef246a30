// Loads the text files that a timeline includes, ahead of `readTimeline`, which is synchronous.
import { decodeText } from "../../base/decode-text.ts";
import { Failure } from "../../base/failure.ts";
import { type Asset, type ReadAsset, resolvePath } from "./assets.ts";
import { hasTooManyValues } from "./json-source.ts";
import { peekJson } from "./normalise.ts";
import { mapPaletteFiles } from "./palette-files.ts";
import { type IncludedFiles, MAX_INCLUDE_DEPTH } from "./read.ts";

/**
 * The palette files and timelines that a timeline's text names. Errors in the text are left for `readTimeline` to
 * report.
 */
function includesOf(text: string, within: string): Asset[] {
  if (!/shots|\.(map|ggr|ugr|kfp)/i.test(text) || hasTooManyValues(text)) return [];
  const named: Asset[] = [];
  try {
    const json: { shots?: { file?: unknown; second?: unknown }[] } = peekJson(text);
    mapPaletteFiles(json, ({ path }) => named.push({ kind: "palette", path }));
    for (const path of json.shots?.flatMap(({ file, second }) => [file, second]) ?? [])
      if (typeof path === "string" && path !== "") named.push({ kind: "timeline", path });
  } catch {
    // The files that were found before the error are still loaded.
  }
  return named.map(({ kind, path }) => ({ kind, path: resolvePath(within, path) }));
}

/** Loads the text files that a timeline includes, directly or indirectly. */
export function loadIncludes(text: string, readAsset: ReadAsset): Promise<IncludedFiles> {
  return loadWithIncludes(includesOf(text, ""), readAsset);
}

/** Loads some text files and everything that they include. A file that cannot be read is stored as its Failure. */
export async function loadWithIncludes(roots: readonly Asset[], readAsset: ReadAsset): Promise<IncludedFiles> {
  const included = new Map<string, string | Failure>();
  let level = roots;
  for (let depth = 0; depth <= MAX_INCLUDE_DEPTH + 1; depth++) {
    const next: Asset[][] = [];
    for (const asset of level) {
      if (included.has(asset.path)) continue;
      try {
        const text = decodeText(await readAsset(asset));
        included.set(asset.path, text);
        if (asset.kind === "timeline") next.push(includesOf(text, asset.path));
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        included.set(asset.path, error);
      }
    }
    level = next.flat();
  }
  return included;
}
