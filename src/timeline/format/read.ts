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
import { withLayersRead } from "./read-layers.ts";
import { readShots, readTitles } from "./read-shots.ts";
import { problemsOf } from "./schema-parts.ts";
import { withTrapPaths } from "./trap-paths.ts";

/**
 * The text of each included timeline and palette file, or the Failure from reading it, by its path from the outermost
 * timeline's folder.
 */
export type IncludedFiles = ReadonlyMap<string, string | Failure>;

export const MAX_INCLUDE_DEPTH = 8;
/**
 * The limit on shots, counting an included file's shots each time that the file is included. A few small files could
 * otherwise expand to billions.
 */
const MAX_SCOPES = 20_000;

/** A timeline's JSON, with a function that turns problems into a Failure. */
type JsonDocument = Pick<JsonSource, "value" | "failure">;

type ValidatedJson = TimelineJson & { readonly paletteFiles: readonly string[] };

/** The state that all the files of one timeline share while they are read. */
interface ReadContext {
  readonly name: string;
  readonly included: IncludedFiles;
  readonly hasAudio: boolean;
  /** The included files that have been read, by path. */
  readonly scopesByPath: Map<string, Scope>;
}

/**
 * Throws if the file is from a newer release. This is checked before anything else, since the rest of such a file may
 * follow rules that this release does not know.
 */
export function refuseNewerVersion(source: JsonDocument): void {
  const { value } = source;
  const version = typeof value === "object" && value !== null && "version" in value ? value.version : undefined;
  if ((typeof version === "number" || typeof version === "string") && Number(version) > VERSION) {
    const message = `This file is version ${Number(version)}, and this Escapement reads up to version ${VERSION}. Update Escapement to open it.`;
    throw source.failure([{ path: ["version"], message }]);
  }
}

/** Substitutes the colours of palette files into the JSON, and validates the result against the schema. */
function validate(source: JsonDocument, within: string, included: IncludedFiles): ValidatedJson {
  refuseNewerVersion(source);
  const read = new Map<string, { path: string; palette: Palette }>();
  const value = mapPaletteFiles(source.value, ({ path: relativePath, entry }, jsonPath) => {
    const path = resolvePath(within, relativePath);
    const key = JSON.stringify([path, entry]);
    const text = included.get(path) ?? new Failure(`${path} was not opened with this timeline.`);
    if (text instanceof Failure) throw source.failure([{ path: jsonPath, message: text.message }]);
    try {
      const palette = read.get(key)?.palette ?? readPaletteFile(path, text, entry);
      read.set(key, { path, palette });
      return palette;
    } catch (error) {
      throw error instanceof Failure
        ? source.failure([{ path: jsonPath, message: `${path}: ${error.message}` }])
        : error;
    }
  });
  const result = fileSchema.safeParse(value);
  if (!result.success) throw source.failure(problemsOf(result.error.issues));
  const data = withTrapPaths(result.data, (path) => resolvePath(within, path));
  return { ...data, paletteFiles: [...read.values()].map(({ path }) => path) };
}

/**
 * Reads an included timeline. Returns an error message if the file cannot be included here. Errors inside the file are
 * thrown, with that file's name and lines. `ancestors` has the text of each file that encloses this file.
 */
function include(path: string, context: ReadContext, ancestors: readonly string[]): Scope | string {
  const text = context.included.get(path) ?? new Failure(`${path} was not opened with this timeline.`);
  if (text instanceof Failure) return text.message;
  // Cycles are detected by text, which also recognises a file under another name or through a link.
  if (ancestors.includes(text)) return `${quote(path)} includes itself, so it would never end. Remove this shot.`;
  if (ancestors.length > MAX_INCLUDE_DEPTH) return `Files include each other more than ${MAX_INCLUDE_DEPTH} deep here.`;
  const known = context.scopesByPath.get(path);
  if (known) return known;
  const source = new JsonSource(text, resolvePath(context.name.replaceAll("\\", "/"), path));
  const { scope } = readScope(source, validate(source, path, context.included), path, context, [...ancestors, text]);
  context.scopesByPath.set(path, scope);
  return scope;
}

function readScope(
  source: JsonDocument,
  file: ValidatedJson,
  path: string,
  context: ReadContext,
  ancestors: readonly string[],
): { scope: Scope } & Pick<Timeline, "markers" | "signals"> {
  const { bpm, beatOffset = FILE_DEFAULTS.beatOffset, loop = FILE_DEFAULTS.loop } = file;
  const reader = new MotionReader({ bpm, beatOffset, hasAudio: context.hasAudio });
  const duration = reader.seconds(file.duration, "duration");
  if (duration === 0) reader.report(["duration"], '"duration" must be more than 0.');
  let scopeCount = 0;
  const includeHere = (other: string): Scope | string => {
    const scope = scopeCount > MAX_SCOPES ? "" : include(other, context, ancestors);
    if (typeof scope !== "string") scopeCount += allScopes(scope).length;
    return scopeCount > MAX_SCOPES ? `With the files that it includes, this has more than ${MAX_SCOPES} shots.` : scope;
  };
  const unlayered = {
    ...reader.motion<Scene>(file, PARAMETERS, { duration, loop }),
    scene: file.scene ?? {},
    paletteFiles: file.paletteFiles,
    shots: readShots(file.shots ?? [], reader, path, includeHere),
    titles: readTitles(file.titles ?? [], reader, path),
  };
  const scope = withLayersRead(unlayered, file.layers, reader);
  const markers = (file.markers ?? []).map(({ t, name }, index) => ({
    t: reader.seconds(t, "markers", index, "t"),
    name,
  }));
  const signals = file.signals && reader.at("signals").tracks<Record<string, number>>(file.signals, { duration, loop });
  if (reader.problems.length > 0) throw source.failure(reader.problems);
  return { scope, markers, signals };
}

/** Reads a timeline file's text. Throws a Failure with a `name:line:column: cause` line for each error. */
export function readTimeline(text: string, name: string, included: IncludedFiles = new Map()): Timeline {
  return read(new JsonSource(text, name), name, included, [text]);
}

/**
 * Reads a timeline from parsed JSON. With no text there are no line numbers, so the Failure gives only the first
 * error's cause.
 */
export function readTimelineJson(value: unknown, name: string, included: IncludedFiles): Timeline {
  return read({ value, failure: ([first]) => new Failure(first?.message) }, name, included, []);
}

function read(source: JsonDocument, name: string, included: IncludedFiles, ancestors: readonly string[]): Timeline {
  const file = validate(source, "", included);
  const context = { name, included, hasAudio: (file.audio ?? file.signals) !== undefined, scopesByPath: new Map() };
  const { scope, markers, signals } = readScope(source, file, "", context, ancestors);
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

/**
 * Reads a timeline as a clip in a set's bank: without its soundtrack, since its signals come from the live input, and
 * with paths from the set's folder.
 */
export function readBankClip(path: string, setName: string, included: IncludedFiles): Timeline {
  const scope = include(path, { name: setName, included, hasAudio: true, scopesByPath: new Map() }, []);
  if (typeof scope === "string") throw new Failure(scope);
  const scene = { ...DEFAULT_SCENE, ...scope.scene };
  return { ...stillOf(scene), ...scope, scene, fps: FILE_DEFAULTS.fps, signals: {} };
}
