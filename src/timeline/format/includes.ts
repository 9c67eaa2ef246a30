import { parse } from "jsonc-parser";
import { decodeText } from "../../base/decode-text.ts";
import { Failure } from "../../base/failure.ts";
import { type Asset, type ReadAsset, resolvePath } from "./assets.ts";
import { hasTooManyValues, tidied } from "./json-source.ts";
import { mapPaletteFiles } from "./palette-files.ts";
import { type IncludedFiles, MAX_INCLUDE_DEPTH } from "./read.ts";

/** Its palettes and its shots' timelines. Whatever is wrong with the text is left for `readTimeline` to say. */
function namedIn(text: string, within: string): Asset[] {
  if (!/"shots"|\.(map|ggr|ugr|kfp)/i.test(text) || hasTooManyValues(text)) return [];
  const named: Asset[] = [];
  try {
    const written: { shots?: { file?: unknown; second?: unknown }[] } = parse(tidied(text));
    mapPaletteFiles(written, ({ path }) => named.push({ kind: "palette", path }));
    for (const path of written.shots?.flatMap(({ file, second }) => [file, second]) ?? [])
      if (typeof path === "string" && path !== "") named.push({ kind: "timeline", path });
  } catch {
    // Those before the fault are still wanted.
  }
  return named.map(({ kind, path }) => ({ kind, path: resolvePath(within, path) }));
}

/** The text files that a timeline names, and those that they do, for `readTimeline`. */
export function loadIncludes(text: string, readAsset: ReadAsset): Promise<IncludedFiles> {
  return loadWithIncludes(namedIn(text, ""), readAsset);
}

/** Some text files, and all that they include. */
export async function loadWithIncludes(first: readonly Asset[], readAsset: ReadAsset): Promise<IncludedFiles> {
  const included = new Map<string, string | Failure>();
  let level = first;
  for (let depth = 0; depth <= MAX_INCLUDE_DEPTH + 1; depth++) {
    const next: Asset[][] = [];
    for (const asset of level) {
      if (included.has(asset.path)) continue;
      try {
        const text = decodeText(await readAsset(asset));
        included.set(asset.path, text);
        if (asset.kind === "timeline") next.push(namedIn(text, asset.path));
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        included.set(asset.path, error);
      }
    }
    level = next.flat();
  }
  return included;
}
