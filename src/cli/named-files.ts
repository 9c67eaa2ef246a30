import { existsSync } from "node:fs";
import { Failure } from "../base/failure.ts";
import { type Asset, assetsOf, type ReadAsset, resolvePath } from "../timeline/format/assets.ts";
import { loadIncludes } from "../timeline/format/includes.ts";
import { readTimeline } from "../timeline/format/read.ts";
import { loadBankClip, readSet } from "../timeline/format/set.ts";
import { shippedPath } from "./paths.ts";
import { assetPath, readAssetFile } from "./timeline-file.ts";

/** A set may name the shipped timelines, where it has no file of that name beside it. */
export function bankBeside(setPath: string): ReadAsset {
  return ({ kind, path }) => {
    const own = assetPath(setPath, path);
    return readAssetFile({ kind, path: existsSync(own) ? own : (shippedPath(path) ?? own) });
  };
}

/** The files that a timeline or a set names. A set's broken timelines are left out, and `faults` tells why, by their paths. */
export async function namedBy(
  text: string,
  name: string,
  isSet: boolean,
  readAsset: ReadAsset,
): Promise<{ assets: Asset[]; faults: Map<string, string> }> {
  const assets = [] as Asset[];
  const faults = new Map<string, string>();
  if (!isSet) return { assets: assetsOf(readTimeline(text, name, await loadIncludes(text, readAsset))), faults };
  for (const path of readSet(text, name).bank.map((written) => resolvePath("", written))) {
    try {
      assets.push({ kind: "timeline", path }, ...assetsOf(await loadBankClip(path, name, readAsset)));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      faults.set(path, error.message);
    }
  }
  return { assets, faults };
}
