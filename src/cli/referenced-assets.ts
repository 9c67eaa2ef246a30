import { existsSync } from "node:fs";
import { Failure } from "../base/failure.ts";
import { type Asset, assetsOf, type ReadAsset, resolvePath } from "../timeline/format/assets.ts";
import { loadIncludes } from "../timeline/format/includes.ts";
import { readTimeline } from "../timeline/format/read.ts";
import { loadBankClip, readSet } from "../timeline/format/set.ts";
import { shippedTimelinePath } from "./paths.ts";
import { assetPath, readAssetFile } from "./timeline-file.ts";

/** Reads the files that a set names. A name with no file beside the set may be that of a shipped timeline. */
export function bankAssetsBeside(setPath: string): ReadAsset {
  return ({ kind, path }) => {
    const sibling = assetPath(setPath, path);
    return readAssetFile({ kind, path: existsSync(sibling) ? sibling : (shippedTimelinePath(path) ?? sibling) });
  };
}

/**
 * The files that a timeline or a set names. A set's broken timelines are left out, and `errors` has the message for
 * each, by path.
 */
export async function referencedAssets(
  text: string,
  name: string,
  isSet: boolean,
  readAsset: ReadAsset,
): Promise<{ assets: Asset[]; errors: Map<string, string> }> {
  const assets: Asset[] = [];
  const errors = new Map<string, string>();
  if (!isSet) return { assets: assetsOf(readTimeline(text, name, await loadIncludes(text, readAsset))), errors };
  for (const path of readSet(text, name).bank.map((entry) => resolvePath("", entry))) {
    try {
      assets.push({ kind: "timeline", path }, ...assetsOf(await loadBankClip(path, name, readAsset)));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      errors.set(path, error.message);
    }
  }
  return { assets, errors };
}
