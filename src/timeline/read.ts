import { DEFAULT_RESPONSE } from "../audio/analysis.ts";
import { Failure } from "../base/failure.ts";
import { ExpressionError } from "../expression/tokens.ts";
import type { Expression } from "../expression/tree.ts";
import type { Value } from "../scene/kinds.ts";
import { DEFAULT_SCENE, PARAMETER_NAMES, PARAMETERS, type ParameterName, type Scene } from "../scene/parameters.ts";
import { canBeDriven, parseDriver } from "./drivers.ts";
import { FILE_DEFAULTS, fileSchema, VERSION, type WrittenKey } from "./file-schema.ts";
import { problemsOf } from "./schema-parts.ts";
import { type Path, type Problem, Source } from "./source.ts";
import type { Span } from "./stretch.ts";
import { parseTime } from "./time.ts";
import type { Timeline, Track, Tracks } from "./timeline.ts";

/** Two spellings of one moment, such as "1:00.1" and 60.1, may differ by rounding. */
const SAME_TIME = 1e-9;

/** Turns written times into seconds, and gathers what is wrong with them. */
class TimeReader {
  readonly problems: Problem[] = [];
  readonly #bpm: number | undefined;

  readonly #beatOffset: number;

  constructor(bpm: number | undefined, beatOffset: number) {
    this.#beatOffset = beatOffset;
    this.#bpm = bpm;
  }

  seconds(time: number | string, path: Path): number {
    try {
      return parseTime(time, this.#bpm, this.#beatOffset);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.problems.push({ path, message: error.message });
      return Number.NaN;
    }
  }

  track(name: string, written: readonly WrittenKey[], { duration, loop }: Span): Track<Value> {
    const keys = written
      .map((key, index) => {
        const path = ["tracks", name, index, "t"];
        const t = this.seconds(key.t, path);
        if (key.ease === "fly" && name !== "center")
          this.problems.push({
            path: path.with(3, "ease"),
            message: `Only "center" can fly, and it takes "zoom" along. Give this "${name}" key another ease.`,
          });
        return {
          path,
          t: Math.abs(t - duration) < SAME_TIME ? duration : t,
          value: key.value,
          ease: key.ease ?? "spline",
        };
      })
      .sort((a, b) => a.t - b.t);
    keys.forEach(({ path, t }, index) => {
      if (t - (keys[index - 1]?.t ?? -Infinity) < SAME_TIME) {
        this.problems.push({
          path,
          message: `"${name}" has two keys at ${t} s. Move or remove one; for a jump, give the key before it "ease": "step".`,
        });
      }
      if (loop && t > duration) {
        this.problems.push({
          path,
          message: `This key at ${t} s is past the end of a loop of ${duration} s. Move it, or lengthen "duration".`,
        });
      }
    });
    return keys.map(({ t, value, ease }) => ({ t, value, ease }));
  }
}

function readDrivers(
  written: Partial<Record<ParameterName, string>>,
  known: Pick<Timeline, "bpm" | "audio">,
  problems: Problem[],
): Timeline["drivers"] {
  const drivers: Partial<Record<ParameterName, Expression>> = {};
  for (const name of PARAMETER_NAMES) {
    const [text, path] = [written[name], ["drivers", name]];
    if (text === undefined) continue;
    if (!canBeDriven(PARAMETERS[name].kind)) {
      problems.push({
        path,
        atName: true,
        message: `"${name}" is not a number, so it cannot have a driver. Key it under "tracks".`,
      });
      continue;
    }
    try {
      drivers[name] = parseDriver(text, known);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      problems.push({ path, within: error.offset, message: error.message });
    }
  }
  return drivers;
}

/** Checked first and alone: the rest of a newer file may be right by rules that this release does not know. */
function refuseNewerVersion(source: Source): void {
  const { value } = source;
  const version = typeof value === "object" && value !== null && "version" in value ? value.version : undefined;
  if ((typeof version === "number" || typeof version === "string") && Number(version) > VERSION) {
    const message = `This file is version ${Number(version)}, and this Escapement reads up to version ${VERSION}. Update Escapement to open it.`;
    throw source.failure([{ path: ["version"], message }]);
  }
}

/** Reads a timeline file's text. Throws a Failure with a `name:line:column: cause` line for each fault. */
export function readTimeline(text: string, name: string): Timeline {
  const source = new Source(text, name);
  refuseNewerVersion(source);
  const result = fileSchema.safeParse(source.value);
  if (!result.success) throw source.failure(problemsOf(result.error.issues));
  const {
    title,
    bpm,
    beatOffset,
    fps,
    size: [width, height],
    loop,
    ...file
  } = { ...FILE_DEFAULTS, ...result.data };

  const audio = file.audio && { ...DEFAULT_RESPONSE, ...file.audio };
  const times = new TimeReader(bpm, beatOffset);
  const duration = times.seconds(file.duration, ["duration"]);
  if (duration === 0) times.problems.push({ path: ["duration"], message: '"duration" must be more than 0.' });
  const tracks: Record<string, Track<Value>> = {};
  for (const [parameter, written = []] of Object.entries(file.tracks ?? {})) {
    if (written.length > 0) tracks[parameter] = times.track(parameter, written, { duration, loop });
  }
  const drivers = readDrivers(file.drivers ?? {}, { bpm, audio }, times.problems);
  if (times.problems.length > 0) throw source.failure(times.problems);

  const scene = { ...DEFAULT_SCENE, ...file.scene } as Scene;
  return {
    title,
    duration,
    bpm,
    beatOffset,
    audio,
    fps,
    size: { width, height },
    loop,
    scene,
    tracks: tracks as Tracks,
    drivers,
  };
}
