// Embeds a timeline in the metadata of a picture or a video, so that the file can be opened as a timeline again.

import * as z from "zod/mini";
import { decodeText } from "../../base/decode-text.ts";
import { Failure } from "../../base/failure.ts";
import { baseName } from "../../base/file-names.ts";
import { JPEG_COMMENT, jpegSegment, jpegSegmentsOf, MAX_JPEG_SEGMENT_BYTES } from "../../base/jpeg-segments.ts";
import { pngChunk, pngChunksOf, type Seekable } from "../../base/png-chunks.ts";
import { isRecord, printJson } from "../../base/print-json.ts";
import { webpChunk, webpChunksOf } from "../../base/webp-chunks.ts";
import { parsePaletteReference } from "../../import/palettes.ts";
import type { Scene } from "../../scene/parameters.ts";
import { assertAssetSize, resolvePath } from "./assets.ts";
import { JsonSource } from "./json-source.ts";
import { withTrapPaths } from "./trap-paths.ts";

/**
 * The embedded JSON. Users keep and share these files, so a change of this shape needs a new version number in
 * `escapement`.
 */
const embeddedSchema = z.object({
  escapement: z.literal(1),
  timeline: z.record(z.string(), z.unknown()),
  /** The included timelines and the palette files, by path. */
  files: z.record(z.string(), z.unknown()),
  /** Whether the video's audio track is the timeline's soundtrack, from its start. */
  hasSound: z.optional(z.boolean()),
});

export interface EmbeddedTimeline {
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
  readonly hasSound: boolean;
}

type JsonObject = Record<string, unknown>;

/** What the PNG text chunk, and each of the JPEG comments, begins with. */
const KEYWORD = "Escapement\0";
/** The type of the WebP chunk. Decoders skip a type that they do not know. */
const WEBP_CHUNK_TYPE = "ESCP";
const PATH_FIELDS = ["audio", "file", "second", "image", "font", "trapImage"];
const PALETTE_FIELDS = ["palette", "value", "from", "to"];

/** The equivalent of `withHeld` for the JSON of a timeline or a shot. */
function withHeldJson(scope: JsonObject, held: Partial<Scene>): JsonObject {
  if (Object.keys(held).length === 0) return scope;
  const withoutHeld = (table: unknown): JsonObject | undefined =>
    isRecord(table) ? Object.fromEntries(Object.entries(table).filter(([name]) => !(name in held))) : undefined;
  const { tracks, drivers, scene, shots } = scope;
  const replaceFly = (_: string, value: unknown): unknown => ("zoom" in held && value === "fly" ? "smooth" : value);
  return {
    ...scope,
    scene: { ...(scene as JsonObject), ...held },
    tracks: tracks && JSON.parse(JSON.stringify(withoutHeld(tracks), replaceFly)),
    drivers: withoutHeld(drivers),
    shots: (shots as JsonObject[] | undefined)?.map((shot) => withHeldJson(shot, held)),
  };
}

/**
 * Builds the JSON to embed, with the text files that `textOf` supplies. Comments are dropped, and a path that leads out
 * of the timeline's folder is reduced to the file's name, so that neither is disclosed.
 */
export function embed(
  text: string,
  textOf: (path: string) => string | undefined,
  held: Partial<Scene>,
  hasSound = false,
): string {
  const files: Record<string, unknown> = {};
  const embeddedPaths = new Map<string, string>();
  // Each file gets a distinct path in the embedded copy. Underscores are prefixed to a name that is taken.
  const embeddedPathOf = (path: string): string => {
    let embeddedPath = embeddedPaths.get(path) ?? (/^(\.\.|([a-z]:)?)\//i.test(path) ? baseName(path) : path);
    while (!embeddedPaths.has(path) && [...embeddedPaths.values()].includes(embeddedPath))
      embeddedPath = embeddedPath.replace(/([^/]*)$/, "_$1");
    embeddedPaths.set(path, embeddedPath);
    return embeddedPath;
  };
  const convert = (content: string, within: string): JsonObject => {
    const toRoot = "../".repeat(within ? embeddedPathOf(within).split("/").length - 1 : 0);
    const relink = (name: string, value: unknown): unknown => {
      if (name === "$schema") return undefined;
      if (name === "trapImage" && Array.isArray(value))
        return value.map((key) => ({ ...key, value: relink(name, key.value) }));
      const palette = PALETTE_FIELDS.includes(name) ? parsePaletteReference(value) : undefined;
      if (typeof value !== "string" || value === "" || !(palette || PATH_FIELDS.includes(name))) return value;
      const path = resolvePath(within, palette?.path ?? value);
      const fileText = textOf(path);
      const isNew = !embeddedPaths.has(path);
      const embeddedPath = embeddedPathOf(path);
      if (fileText !== undefined && isNew) files[embeddedPath] = palette ? fileText : convert(fileText, path);
      return toRoot + embeddedPath + (palette?.entry ? `#${palette.entry}` : "");
    };
    // A held file is named from the outermost timeline's folder.
    const heldHere = withTrapPaths(held, (path) => toRoot + embeddedPathOf(path));
    return withHeldJson(JSON.parse(JSON.stringify(new JsonSource(content, within).value, relink)), heldHere);
  };
  const json = JSON.stringify({ escapement: 1, timeline: convert(text, ""), files, hasSound });
  // A PNG text chunk is Latin-1, so everything outside ASCII is escaped.
  return json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export const embeddedChunk = (embedded: string): Uint8Array<ArrayBuffer> =>
  pngChunk("tEXt", new TextEncoder().encode(KEYWORD + embedded));

/** A JPEG comment holds less than 64 KiB, so a long timeline takes several. */
export function embeddedJpegComments(embedded: string): Uint8Array<ArrayBuffer>[] {
  const length = MAX_JPEG_SEGMENT_BYTES - KEYWORD.length;
  return Array.from({ length: Math.ceil(embedded.length / length) }, (_, part) =>
    jpegSegment(JPEG_COMMENT, new TextEncoder().encode(KEYWORD + embedded.slice(part * length, (part + 1) * length))),
  );
}

export const embeddedWebpChunk = (embedded: string): Uint8Array<ArrayBuffer> =>
  webpChunk(WEBP_CHUNK_TYPE, new TextEncoder().encode(embedded));

async function readPngText(file: Seekable, name: string): Promise<string | undefined> {
  for await (const { type, start, end } of pngChunksOf(file)) {
    if (type !== "tEXt" || end > file.size) continue;
    assertAssetSize({ kind: "timeline", path: name }, end - start);
    const text = decodeText(await file.read(start, end));
    if (text.startsWith(KEYWORD)) return text.slice(KEYWORD.length);
  }
  return undefined;
}

async function readJpegText(file: Seekable, name: string): Promise<string> {
  let json = "";
  for await (const { marker, start, end } of jpegSegmentsOf(file)) {
    if (marker !== JPEG_COMMENT || end > file.size) continue;
    const text = new TextDecoder().decode(await file.read(start, end));
    if (text.startsWith(KEYWORD)) json += text.slice(KEYWORD.length);
    assertAssetSize({ kind: "timeline", path: name }, json.length);
  }
  return json;
}

async function readWebpText(file: Seekable, name: string): Promise<string | undefined> {
  for await (const { type, start, end } of webpChunksOf(file)) {
    if (type !== WEBP_CHUNK_TYPE || end > file.size) continue;
    assertAssetSize({ kind: "timeline", path: name }, end - start);
    return new TextDecoder().decode(await file.read(start, end));
  }
  return undefined;
}

const SIGNATURE_BYTES = 12;
const PICTURE_READERS = [
  { signature: /^\x89PNG/, readText: readPngText },
  { signature: /^\xff\xd8\xff/, readText: readJpegText },
  { signature: /^RIFF....WEBP/s, readText: readWebpText },
];
/** MP4 and MOV, or Matroska and WebM. */
const VIDEO_SIGNATURE = /^(....ftyp|.E\xdf\xa3)/s;

const hasSignature = (head: Uint8Array, signature: RegExp): boolean =>
  signature.test(String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES)));

/** Whether a file is a picture or a video of a type that can hold a timeline, by its first twelve bytes. */
export const mayEmbedTimeline = (head: Uint8Array): boolean =>
  hasSignature(head, VIDEO_SIGNATURE) || PICTURE_READERS.some(({ signature }) => hasSignature(head, signature));

/** Parses what `embed` built. Throws if the JSON has any other shape. */
export function unpackEmbedded(json: string): EmbeddedTimeline {
  const { timeline, files, hasSound = false } = embeddedSchema.parse(JSON.parse(json));
  const textOf = (content: unknown): string => (typeof content === "string" ? content : `${printJson(content)}\n`);
  return {
    hasSound,
    text: textOf(timeline),
    files: new Map(Object.entries(files).map(([path, content]) => [path, new TextEncoder().encode(textOf(content))])),
  };
}

/**
 * Extracts the timeline from a picture or a video, or throws a Failure. `commentOf` reads a video's comment tag, and is
 * not called for a picture.
 */
export async function embeddedIn(
  file: Seekable,
  name: string,
  commentOf: (video: Seekable) => Promise<string | undefined>,
): Promise<EmbeddedTimeline> {
  const head = await file.read(0, SIGNATURE_BYTES);
  const picture = PICTURE_READERS.find(({ signature }) => hasSignature(head, signature));
  const json = picture ? await picture.readText(file, name) : await commentOf(file).catch(() => undefined);
  try {
    return unpackEmbedded(json ?? "");
  } catch {
    throw new Failure(
      `${name} carries no timeline that this Escapement can read. It was made by another program, saved again by one, or made with --no-metadata.`,
    );
  }
}
