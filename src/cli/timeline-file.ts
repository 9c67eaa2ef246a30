import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { Seekable } from "../base/png-chunks.ts";
import { isImportable } from "../import/extensions.ts";
import type { Scene } from "../scene/parameters.ts";
import {
  type Asset,
  assertAssetKind,
  assertAssetSize,
  assetsOf,
  isTextAsset,
  type ReadAsset,
} from "../timeline/format/assets.ts";
import { type EmbeddedTimeline, embed, embeddedIn, mayEmbedTimeline } from "../timeline/format/embedded.ts";
import { loadIncludes } from "../timeline/format/includes.ts";
import { type IncludedFiles, readTimeline } from "../timeline/format/read.ts";
import { isSetText } from "../timeline/format/set.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { withFile } from "./file-errors.ts";
import { shippedPath } from "./paths.ts";
import { withSeekable } from "./seekable.ts";

/** A name that is no file may be a shipped timeline's. */
export function locateTimeline(name: string): string {
  return existsSync(name) ? name : (shippedPath(name) ?? name);
}

const carriers = new Map<string, EmbeddedTimeline>();

/** Whether the last `readText` of it found a picture or a video. */
export const isEmbedded = (path: string): boolean => carriers.has(path);

/** Of a timeline or a set, or of the timeline that a picture or a video carries. */
export function readText(path: string): Promise<string> {
  return withFile("read", path, async () => {
    const facts = await stat(path);
    const unpack = async (file: Seekable): Promise<EmbeddedTimeline | undefined> =>
      mayEmbedTimeline(await file.read(0, 12))
        ? embeddedIn(file, path, async (video) => (await import("../export/encode/video-comment.ts")).commentOf(video))
        : undefined;
    const embedded = facts.isFile() ? await withSeekable(path, unpack) : undefined;
    if (embedded) return carriers.set(path, embedded) && embedded.text;
    assertAssetSize({ kind: "timeline", path }, facts.size);
    if (isImportable(path))
      throw new Failure(`${path} is another program's file. Make a timeline of it with "escapement import".`);
    const text = decodeText(await readFile(path));
    if (text.includes("\0"))
      throw new Failure(`${path}:1:1: This is not text. Only a PNG, an MP4, a WebM or a MOV can carry a timeline.`);
    return text;
  });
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
  return async ({ kind, path }) => {
    const embedded = carriers.get(timelinePath);
    const own = assetPath(timelinePath, path);
    const isItsSound = kind === "audio" && embedded?.hasSound && !existsSync(own);
    return embedded?.files.get(path) ?? readAssetFile({ kind, path: isItsSound ? timelinePath : own });
  };
}

/** A timeline's text, and that of each file which it includes. */
export interface Texts {
  readonly text: string;
  readonly included: IncludedFiles;
}

export async function openTimeline(path: string): Promise<Texts & { timeline: Timeline }> {
  const text = await readText(path);
  if (isSetText(text))
    throw new Failure(`${path} is a set, which can only be played. Name one of its timelines, or a take.`);
  const included = await loadIncludes(text, assetsBeside(path));
  return { text, included, timeline: readTimeline(text, path, included) };
}

export async function loadTimeline(path: string): Promise<Timeline> {
  return (await openTimeline(path)).timeline;
}

/** What a picture or a video of it is to carry. */
export function embeddedOf({ text, included }: Texts, held: Partial<Scene> = {}, hasSound = false): string {
  const textOf = (path: string): string | undefined => {
    const inner = included.get(path);
    return typeof inner === "string" ? inner : undefined;
  };
  return embed(text, textOf, held, hasSound);
}

/** The sound, fonts and images that a timeline names, by their paths in it. */
export type Media = ReadonlyMap<string, Uint8Array>;

export async function mediaOf(timeline: Timeline, timelinePath: string): Promise<Media> {
  const media = new Map<string, Uint8Array>();
  for (const asset of assetsOf(timeline))
    if (!isTextAsset(asset.kind)) media.set(asset.path, await assetsBeside(timelinePath)(asset));
  return media;
}
