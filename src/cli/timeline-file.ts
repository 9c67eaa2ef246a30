// Reads timelines, and the files that they name, from disk.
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
import { shippedTimelinePath } from "./paths.ts";
import { withSeekable } from "./seekable.ts";

/** The path for a FILE argument. A name that matches no file may be that of a shipped timeline. */
export function locateTimeline(name: string): string {
  return existsSync(name) ? name : (shippedTimelinePath(name) ?? name);
}

/**
 * The timelines that `readText` has found inside pictures and videos, by path. `assetsBeside` reads their files from
 * here.
 */
const embeddedTimelines = new Map<string, EmbeddedTimeline>();

/** Whether `readText` has found the path to be a picture or a video with a timeline inside. */
export const hasEmbeddedTimeline = (path: string): boolean => embeddedTimelines.has(path);

/** The text of a timeline or a set, or of the timeline that is embedded in a picture or a video. */
export function readText(path: string): Promise<string> {
  return withFile("read", path, async () => {
    const stats = await stat(path);
    const unpack = async (file: Seekable): Promise<EmbeddedTimeline | undefined> =>
      mayEmbedTimeline(await file.read(0, 12))
        ? embeddedIn(file, path, async (video) => (await import("../export/encode/video-comment.ts")).commentOf(video))
        : undefined;
    const embedded = stats.isFile() ? await withSeekable(path, unpack) : undefined;
    if (embedded) {
      embeddedTimelines.set(path, embedded);
      return embedded.text;
    }
    assertAssetSize({ kind: "timeline", path }, stats.size);
    if (isImportable(path))
      throw new Failure(`${path} is another program's file. Make a timeline of it with "escapement import".`);
    const text = decodeText(await readFile(path));
    if (text.includes("\0"))
      throw new Failure(
        `${path}:1:1: This is not text. Only a PNG, JPEG, WebP, MP4, WebM, Matroska or MOV file can have a timeline inside.`,
      );
    return text;
  });
}

/**
 * The path on disk of a file that a timeline names. A file from a Mac may have "é" in its name as two characters where
 * the timeline has one, and only macOS takes the two spellings for one name.
 */
export function assetPath(timelinePath: string, path: string): string {
  const locate = (name: string): string => (isAbsolute(name) ? name : join(dirname(timelinePath), name));
  return [path, path.normalize("NFC"), path.normalize("NFD")].map(locate).find(existsSync) ?? locate(path);
}

/**
 * Refuses a file that is not the kind of asset that it claims to be, so that a stranger's timeline cannot expose other
 * files.
 */
export function readAssetFile(asset: Asset): Promise<Uint8Array<ArrayBuffer>> {
  return withFile("read", asset.path, async () => {
    const stats = await stat(asset.path);
    assertAssetSize(asset, stats.size);
    // A pipe or a device might never end.
    const bytes = stats.isFile() ? await readFile(asset.path) : new Uint8Array();
    assertAssetKind(asset, bytes);
    return bytes;
  });
}

/**
 * Reads the files that a timeline names. An embedded timeline has its text files inside it, and may use its video's own
 * sound.
 */
export function assetsBeside(timelinePath: string): ReadAsset {
  return async ({ kind, path }) => {
    const embedded = embeddedTimelines.get(timelinePath);
    const sibling = assetPath(timelinePath, path);
    const usesOwnSound = kind === "audio" && embedded?.hasSound && !existsSync(sibling);
    return embedded?.files.get(path) ?? readAssetFile({ kind, path: usesOwnSound ? timelinePath : sibling });
  };
}

/** A timeline's text, and the text of each file that it includes. */
export interface TimelineSource {
  readonly text: string;
  readonly included: IncludedFiles;
}

/** Reads a timeline, and keeps its source text. */
export async function openTimeline(path: string): Promise<TimelineSource & { timeline: Timeline }> {
  const text = await readText(path);
  if (isSetText(text))
    throw new Failure(`${path} is a set, which can only be played. Name one of its timelines, or a take.`);
  const included = await loadIncludes(text, assetsBeside(path));
  return { text, included, timeline: readTimeline(text, path, included) };
}

export async function loadTimeline(path: string): Promise<Timeline> {
  return (await openTimeline(path)).timeline;
}

/**
 * The text to embed in a picture or a video of a timeline. `hasSound` tells that the video can stand in for the
 * soundtrack.
 */
export function textToEmbed({ text, included }: TimelineSource, held: Partial<Scene> = {}, hasSound = false): string {
  const textOf = (path: string): string | undefined => {
    const includedText = included.get(path);
    return typeof includedText === "string" ? includedText : undefined;
  };
  return embed(text, textOf, held, hasSound);
}

/** The sound, fonts and images that a timeline names, by their paths in that timeline. */
export type Media = ReadonlyMap<string, Uint8Array>;

export function loadMedia(timeline: Timeline, timelinePath: string): Promise<Media> {
  return readMedia(timeline, assetsBeside(timelinePath));
}

export async function readMedia(timeline: Timeline, readAsset: ReadAsset): Promise<Media> {
  const media = new Map<string, Uint8Array>();
  for (const asset of assetsOf(timeline)) if (!isTextAsset(asset.kind)) media.set(asset.path, await readAsset(asset));
  return media;
}
