// The timeline that a picture or a video carries, so that it can be opened again.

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

/** Files are handed on, so a change of this shape needs a new `escapement`. */
const embeddedSchema = z.object({
  escapement: z.literal(1),
  timeline: z.record(z.string(), z.unknown()),
  /** The timelines and palettes that it names, by their paths. */
  files: z.record(z.string(), z.unknown()),
  /** Whether the video's own sound is the soundtrack, from its start. */
  hasSound: z.optional(z.boolean()),
});

export interface EmbeddedTimeline {
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
  readonly hasSound: boolean;
}

type Written = Record<string, unknown>;

const KEYWORD = "Escapement\0";
const PATH_FIELDS = ["audio", "file", "second", "image", "font"];
const PALETTE_FIELDS = ["palette", "value", "from", "to"];

/** As `withHeld`, for a timeline or a shot as it is written. */
function holding(scope: Written, held: Partial<Scene>): Written {
  if (Object.keys(held).length === 0) return scope;
  const others = (table: unknown): Written | undefined =>
    isRecord(table) ? Object.fromEntries(Object.entries(table).filter(([name]) => !(name in held))) : undefined;
  const { tracks, drivers, scene, shots } = scope;
  const grounded = (_: string, value: unknown): unknown => ("zoom" in held && value === "fly" ? "smooth" : value);
  return {
    ...scope,
    scene: { ...(scene as Written), ...held },
    tracks: tracks && JSON.parse(JSON.stringify(others(tracks), grounded)),
    drivers: others(drivers),
    shots: (shots as Written[] | undefined)?.map((shot) => holding(shot, held)),
  };
}

/** It has no comments, and no path that leads out of the timeline's folder: such a file is named by its name alone. */
export function embed(
  text: string,
  textOf: (path: string) => string | undefined,
  held: Partial<Scene>,
  hasSound = false,
): string {
  const files = {} as Record<string, unknown>;
  const places = new Map<string, string>();
  const placeOf = (path: string): string => {
    let place = places.get(path) ?? (/^(\.\.|([a-z]:)?)\//i.test(path) ? baseName(path) : path);
    while (!places.has(path) && [...places.values()].includes(place)) place = place.replace(/([^/]*)$/, "_$1");
    places.set(path, place);
    return place;
  };
  const convert = (written: string, within: string): Written => {
    const up = "../".repeat(within ? placeOf(within).split("/").length - 1 : 0);
    const relink = (name: string, value: unknown): unknown => {
      if (name === "$schema") return undefined;
      const palette = PALETTE_FIELDS.includes(name) ? parsePaletteReference(value) : undefined;
      if (typeof value !== "string" || !(palette || PATH_FIELDS.includes(name))) return value;
      const path = resolvePath(within, palette?.path ?? value);
      const inner = textOf(path);
      const isNew = !places.has(path);
      const place = placeOf(path);
      if (inner !== undefined && isNew) files[place] = palette ? inner : convert(inner, path);
      return up + place + (palette?.entry ? `#${palette.entry}` : "");
    };
    return holding(JSON.parse(JSON.stringify(new JsonSource(written, within).value, relink)), held);
  };
  const json = JSON.stringify({ escapement: 1, timeline: convert(text, ""), files, hasSound });
  // A PNG's text is Latin-1.
  return json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export const embeddedChunk = (embedded: string): Uint8Array<ArrayBuffer> =>
  pngChunk("tEXt", new TextEncoder().encode(KEYWORD + embedded));

async function inPng(file: Seekable, name: string): Promise<string | undefined> {
  for await (const { type, start, end } of pngChunksOf(file)) {
    if (type !== "tEXt" || end > file.size) continue;
    assertAssetSize({ kind: "timeline", path: name }, end - start);
    const text = decodeText(await file.read(start, end));
    if (text.startsWith(KEYWORD)) return text.slice(KEYWORD.length);
  }
  return undefined;
}

/** By a file's first twelve bytes. */
export const mayEmbedTimeline = (head: Uint8Array): boolean =>
  /^(\x89PNG|....ftyp|.E\xdf\xa3)/s.test(String.fromCharCode(...head.subarray(0, 12)));

export function unpackEmbedded(json: string): EmbeddedTimeline {
  const { timeline, files, hasSound = false } = embeddedSchema.parse(JSON.parse(json));
  const textOf = (written: unknown): string => (typeof written === "string" ? written : `${printJson(written)}\n`);
  return {
    hasSound,
    text: textOf(timeline),
    files: new Map(Object.entries(files).map(([path, written]) => [path, new TextEncoder().encode(textOf(written))])),
  };
}

/** `commentOf` reads a video's comment, and is only called for one. */
export async function embeddedIn(
  file: Seekable,
  name: string,
  commentOf: (video: Seekable) => Promise<string | undefined>,
): Promise<EmbeddedTimeline> {
  const isPng = (await file.read(0, 1))[0] === 0x89;
  const json = isPng ? await inPng(file, name) : await commentOf(file).catch(() => undefined);
  try {
    return unpackEmbedded(json ?? "");
  } catch {
    throw new Failure(
      `${name} carries no timeline that this Escapement can read. It was made by another program, saved again by one, or made with --no-metadata.`,
    );
  }
}
