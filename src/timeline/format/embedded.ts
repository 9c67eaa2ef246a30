// Embeds a timeline in the metadata of a picture or a video, so that the file can be opened as a timeline again.

import * as z from "zod/mini";
import { decodeText } from "../../base/decode-text.ts";
import { Failure } from "../../base/failure.ts";
import { baseName } from "../../base/file-names.ts";
import { pngChunk, pngChunksOf, type Seekable } from "../../base/png-chunks.ts";
import { isRecord, printJson } from "../../base/print-json.ts";
import { parsePaletteReference } from "../../import/palettes.ts";
import type { Scene } from "../../scene/parameters.ts";
import { assertAssetSize, resolvePath } from "./assets.ts";
import { JsonSource } from "./json-source.ts";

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

/** The keyword of the PNG text chunk, with its terminator. */
const KEYWORD = "Escapement\0";
const PATH_FIELDS = ["audio", "file", "second", "image", "font"];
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
      const palette = PALETTE_FIELDS.includes(name) ? parsePaletteReference(value) : undefined;
      if (typeof value !== "string" || !(palette || PATH_FIELDS.includes(name))) return value;
      const path = resolvePath(within, palette?.path ?? value);
      const fileText = textOf(path);
      const isNew = !embeddedPaths.has(path);
      const embeddedPath = embeddedPathOf(path);
      if (fileText !== undefined && isNew) files[embeddedPath] = palette ? fileText : convert(fileText, path);
      return toRoot + embeddedPath + (palette?.entry ? `#${palette.entry}` : "");
    };
    return withHeldJson(JSON.parse(JSON.stringify(new JsonSource(content, within).value, relink)), held);
  };
  const json = JSON.stringify({ escapement: 1, timeline: convert(text, ""), files, hasSound });
  // A PNG text chunk is Latin-1, so everything outside ASCII is escaped.
  return json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export const embeddedChunk = (embedded: string): Uint8Array<ArrayBuffer> =>
  pngChunk("tEXt", new TextEncoder().encode(KEYWORD + embedded));

async function readPngText(file: Seekable, name: string): Promise<string | undefined> {
  for await (const { type, start, end } of pngChunksOf(file)) {
    if (type !== "tEXt" || end > file.size) continue;
    assertAssetSize({ kind: "timeline", path: name }, end - start);
    const text = decodeText(await file.read(start, end));
    if (text.startsWith(KEYWORD)) return text.slice(KEYWORD.length);
  }
  return undefined;
}

/** Whether a file is a PNG, MP4, MOV or WebM, by its first twelve bytes. */
export const mayEmbedTimeline = (head: Uint8Array): boolean =>
  /^(\x89PNG|....ftyp|.E\xdf\xa3)/s.test(String.fromCharCode(...head.subarray(0, 12)));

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
 * not called for a PNG.
 */
export async function embeddedIn(
  file: Seekable,
  name: string,
  commentOf: (video: Seekable) => Promise<string | undefined>,
): Promise<EmbeddedTimeline> {
  const isPng = (await file.read(0, 1))[0] === 0x89;
  const json = isPng ? await readPngText(file, name) : await commentOf(file).catch(() => undefined);
  try {
    return unpackEmbedded(json ?? "");
  } catch {
    throw new Failure(
      `${name} carries no timeline that this Escapement can read. It was made by another program, saved again by one, or made with --no-metadata.`,
    );
  }
}
