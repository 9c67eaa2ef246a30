import { readFile, stat } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { type Asset, assertAssetKind, assertAssetSize, assetsOf, type ReadAsset } from "../timeline/assets.ts";
import { includedBy } from "../timeline/load.ts";
import { readTimeline } from "../timeline/read.ts";
import { isSetText } from "../timeline/set.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { withFile } from "./file-errors.ts";

export function readText(path: string): Promise<string> {
  return withFile("read", path, async () => decodeText(await readFile(path)));
}

export function assetPath(timelinePath: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(timelinePath), path);
}

/** Refuses whatever is not of its kind, so that a stranger's timeline cannot have another file served. */
export function readAssetFile(asset: Asset): Promise<Uint8Array<ArrayBuffer>> {
  return withFile("read", asset.path, async () => {
    const facts = await stat(asset.path);
    assertAssetSize(asset, facts.size);
    // A pipe or a device might never end.
    const bytes = facts.isFile() ? await readFile(asset.path) : new Uint8Array();
    assertAssetKind(asset, bytes);
    return bytes;
  });
}

export function assetsBeside(timelinePath: string): ReadAsset {
  return ({ kind, path }) => readAssetFile({ kind, path: assetPath(timelinePath, path) });
}

export async function loadTimeline(path: string, readAsset = assetsBeside(path)): Promise<Timeline> {
  const text = await readText(path);
  if (isSetText(text))
    throw new Failure(`${path} is a set, which can only be played. Name one of its timelines, or a take.`);
  return readTimeline(text, path, await includedBy(text, readAsset));
}

/** The sound, fonts and images that a timeline names, by their paths in it. */
export type Media = ReadonlyMap<string, Uint8Array>;

export async function mediaOf(timeline: Timeline, timelinePath: string): Promise<Media> {
  const media = new Map<string, Uint8Array>();
  for (const asset of assetsOf(timeline))
    if (asset.kind !== "timeline") media.set(asset.path, await assetsBeside(timelinePath)(asset));
  return media;
}
