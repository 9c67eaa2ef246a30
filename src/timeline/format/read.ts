import { DEFAULT_ENVELOPE } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";
import { readPaletteFile } from "../../import/palettes.ts";
import { DEFAULT_SCENE, PARAMETERS, type Scene } from "../../scene/parameters.ts";
import type { Palette } from "../../values/palette.ts";
import { allScopes } from "../evaluate/scopes.ts";
import { type Scope, stillOf, type Timeline } from "../model/timeline.ts";
import { resolvePath } from "./assets.ts";
import { FILE_DEFAULTS, fileSchema, type TimelineJson, VERSION } from "./file-schema.ts";
import { JsonSource } from "./json-source.ts";
import { MotionReader } from "./motion-reader.ts";
import { mapPaletteFiles } from "./palette-files.ts";
import { readShots, readTitles } from "./read-shots.ts";
import { problemsOf } from "./schema-parts.ts";

/** The text of each timeline and palette that is named, or why it cannot be had, by its path from the outermost timeline's folder. */
export type IncludedFiles = ReadonlyMap<string, string | Failure>;

export const MAX_INCLUDE_DEPTH = 8;
/** With those of every file, each time that it is shown: a few small files could otherwise make billions. */
const MAX_SCOPES = 20_000;

/** A timeline's JSON, and the way to say what is wrong with it. */
type Written = Pick<JsonSource, "value" | "failure">;

type Validated = TimelineJson & { readonly paletteFiles: readonly string[] };

/** What the files of one timeline share while they are read. */
interface Reading {
  readonly name: string;
  readonly included: IncludedFiles;
  readonly hasAudio: boolean;
  readonly done: Map<string, Scope>;
}

/** Checked first and alone: the rest of a newer file may be right by rules that this release does not know. */
export function refuseNewerVersion(source: Written): void {
  const { value } = source;
  const version = typeof value === "object" && value !== null && "version" in value ? value.version : undefined;
  if ((typeof version === "number" || typeof version === "string") && Number(version) > VERSION) {
    const message = `This file is version ${Number(version)}, and this Escapement reads up to version ${VERSION}. Update Escapement to open it.`;
    throw source.failure([{ path: ["version"], message }]);
  }
}

/** With the colours of the palette files that it names in their places. */
function validated(source: Written, within: string, included: IncludedFiles): Validated {
  refuseNewerVersion(source);
  const read = new Map<string, { path: string; palette: Palette }>();
  const value = mapPaletteFiles(source.value, ({ path: written, entry }, place) => {
    const path = resolvePath(within, written);
    const [key, text = new Failure(`${path} was not opened with this timeline.`)] = [
      JSON.stringify([path, entry]),
      included.get(path),
    ];
    if (text instanceof Failure) throw source.failure([{ path: place, message: text.message }]);
    try {
      const palette = read.get(key)?.palette ?? readPaletteFile(path, text, entry);
      read.set(key, { path, palette });
      return palette;
    } catch (error) {
      throw error instanceof Failure ? source.failure([{ path: place, message: `${path}: ${error.message}` }]) : error;
    }
  });
  const result = fileSchema.safeParse(value);
  if (!result.success) throw source.failure(problemsOf(result.error.issues));
  return { ...result.data, paletteFiles: [...read.values()].map(({ path }) => path) };
}

/** A string is what is wrong with including it. Faults inside it are thrown, with its own name and lines. */
function include(path: string, reading: Reading, around: readonly string[]): Scope | string {
  const text = reading.included.get(path) ?? new Failure(`${path} was not opened with this timeline.`);
  if (text instanceof Failure) return text.message;
  // By its text, which tells a file under any other name or through any link.
  if (around.includes(text)) return `${quote(path)} includes itself, so it would never end. Remove this shot.`;
  if (around.length > MAX_INCLUDE_DEPTH) return `Files include each other more than ${MAX_INCLUDE_DEPTH} deep here.`;
  const known = reading.done.get(path);
  if (known) return known;
  const source = new JsonSource(text, resolvePath(reading.name.replaceAll("\\", "/"), path));
  const { scope } = readScope(source, validated(source, path, reading.included), path, reading, [...around, text]);
  reading.done.set(path, scope);
  return scope;
}

function readScope(
  source: Written,
  file: Validated,
  path: string,
  reading: Reading,
  around: readonly string[],
): { scope: Scope } & Pick<Timeline, "markers" | "signals"> {
  const { bpm, beatOffset = FILE_DEFAULTS.beatOffset, loop = FILE_DEFAULTS.loop } = file;
  const reader = new MotionReader({ bpm, beatOffset, hasAudio: reading.hasAudio });
  const duration = reader.seconds(file.duration, "duration");
  if (duration === 0) reader.refuse(["duration"], '"duration" must be more than 0.');
  let scopes = 0;
  const includeHere = (other: string): Scope | string => {
    const scope = scopes > MAX_SCOPES ? "" : include(other, reading, around);
    if (typeof scope !== "string") scopes += allScopes(scope).length;
    return scopes > MAX_SCOPES ? `With the files that it includes, this has more than ${MAX_SCOPES} shots.` : scope;
  };
  const scope = {
    ...reader.motion<Scene>(file, PARAMETERS, { duration, loop }),
    scene: file.scene ?? {},
    paletteFiles: file.paletteFiles,
    shots: readShots(file.shots ?? [], reader, path, includeHere),
    titles: readTitles(file.titles ?? [], reader, path),
  };
  const markers = (file.markers ?? []).map(({ t, name }, index) => ({
    t: reader.seconds(t, "markers", index, "t"),
    name,
  }));
  const signals = file.signals && reader.at("signals").tracks<Record<string, number>>(file.signals, { duration, loop });
  if (reader.problems.length > 0) throw source.failure(reader.problems);
  return { scope, markers, signals };
}

/** Reads a timeline file's text. Throws a Failure with a `name:line:column: cause` line for each fault. */
export function readTimeline(text: string, name: string, included: IncludedFiles = new Map()): Timeline {
  return read(new JsonSource(text, name), name, included, [text]);
}

/** Reads JSON that has no text, so the Failure gives only the first fault's cause. */
export function readTimelineJson(value: unknown, name: string, included: IncludedFiles): Timeline {
  return read({ value, failure: ([first]) => new Failure(first?.message) }, name, included, []);
}

function read(source: Written, name: string, included: IncludedFiles, around: readonly string[]): Timeline {
  const file = validated(source, "", included);
  const reading = { name, included, hasAudio: (file.audio ?? file.signals) !== undefined, done: new Map() };
  const { scope, markers, signals } = readScope(source, file, "", reading, around);
  const [width, height] = file.size ?? FILE_DEFAULTS.size;
  return {
    ...scope,
    title: file.title,
    audio: file.audio && { ...DEFAULT_ENVELOPE, ...file.audio, file: resolvePath("", file.audio.file) },
    fps: file.fps ?? FILE_DEFAULTS.fps,
    size: { width, height },
    scene: { ...DEFAULT_SCENE, ...scope.scene },
    markers,
    signals,
  };
}

/** A file as a set plays it: silent, with signals that come from elsewhere, and its paths from the set's folder. */
export function readBankClip(path: string, setName: string, included: IncludedFiles): Timeline {
  const scope = include(path, { name: setName, included, hasAudio: true, done: new Map() }, []);
  if (typeof scope === "string") throw new Failure(scope);
  const scene = { ...DEFAULT_SCENE, ...scope.scene };
  return { ...stillOf(scene), ...scope, scene, fps: FILE_DEFAULTS.fps, signals: {} };
}
