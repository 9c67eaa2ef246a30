import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { ExpressionError } from "../../expression/tokens.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Value } from "../../values/kinds.ts";
import type { Parameter } from "../../values/parameter.ts";
import { canBeDriven, parseDriver } from "../evaluate/drivers.ts";
import type { Timing } from "../evaluate/key-interval.ts";
import { parseTime } from "../model/time.ts";
import type { Motion, Track, Tracks } from "../model/timeline.ts";
import type { JsonPath, Problem } from "./json-source.ts";
import type { KeyJson, MotionJson } from "./motion-schema.ts";

/**
 * Times closer than this many seconds are equal. Two forms of one time, such as "1:00.1" and 60.1, may differ by
 * rounding.
 */
export const SAME_TIME = 1e-9;

interface Context {
  readonly bpm: number | undefined;
  readonly beatOffset: number;
  readonly hasAudio: boolean;
}

/**
 * Converts the times, keys and drivers of one object in a file to seconds and expression trees. Errors are collected in
 * `problems`, so that all of them can be reported at once.
 */
export class MotionReader {
  readonly problems: Problem[];
  readonly #context: Context;
  readonly #path: JsonPath;

  constructor(context: Context, path: JsonPath = [], problems: Problem[] = []) {
    this.#context = context;
    this.#path = path;
    this.problems = problems;
  }

  /** A reader for a shot or a title, whose beats count from its own start. */
  nested(...path: JsonPath): MotionReader {
    return new MotionReader({ ...this.#context, beatOffset: 0 }, [...this.#path, ...path], this.problems);
  }

  /** A reader for a field of the same object, with the same beat offset. */
  at(...path: JsonPath): MotionReader {
    return new MotionReader(this.#context, [...this.#path, ...path], this.problems);
  }

  /** A reader for a time in an included file, whose beats follow that file's tempo. */
  withTempoOf({ bpm, beatOffset }: Motion): MotionReader {
    return new MotionReader({ ...this.#context, bpm, beatOffset }, this.#path, this.problems);
  }

  /** Records a problem, at a path relative to this reader's object. */
  report(path: JsonPath, message: string, position: Pick<Problem, "atName" | "within"> = {}): void {
    this.problems.push({ path: [...this.#path, ...path], message, ...position });
  }

  /** Parses a time. An invalid time is recorded as a problem, and gives NaN. */
  seconds(time: number | string, ...path: JsonPath): number {
    try {
      return parseTime(time, this.#context.bpm, this.#context.beatOffset);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.report(path, error.message);
      return Number.NaN;
    }
  }

  motion<Values>(json: MotionJson, table: Record<keyof Values & string, Parameter>, timing: Timing): Motion<Values> {
    const drivers: Record<string, Expression | undefined> = {};
    for (const name of keysOf(table)) {
      const driver = json.drivers?.[name];
      if (driver !== undefined) drivers[name] = this.#driver(name, table[name], driver);
    }
    const keysByName = keysOf(table).map((name) => [name, json.tracks?.[name]]);
    const tracks = this.at("tracks").tracks(Object.fromEntries(keysByName), timing);
    const { bpm, beatOffset } = this.#context;
    return { ...timing, bpm, beatOffset, tracks, drivers } as Motion<Values>;
  }

  tracks<Values>(json: NonNullable<MotionJson["tracks"]>, timing: Timing): Tracks<Values> {
    const read = Object.entries(json).flatMap(([name, keys]) =>
      keys?.length ? [[name, this.#track(name, keys, timing)]] : [],
    );
    return Object.fromEntries(read);
  }

  #track(name: string, json: readonly KeyJson[], { duration, loop }: Timing): Track<Value> {
    const keys = json
      .map(({ t: time, value, ease = "spline" }, index) => {
        const path = [name, index, "t"];
        const t = this.seconds(time, ...path);
        if (ease === "fly" && name !== "center")
          this.report(
            path.with(2, "ease"),
            `Only "center" can fly, and it takes "zoom" along. Give this "${name}" key another ease.`,
          );
        return { path, t: Math.abs(t - duration) < SAME_TIME ? duration : t, value, ease };
      })
      .sort((a, b) => a.t - b.t);
    keys.forEach(({ path, t }, index) => {
      if (t - (keys[index - 1]?.t ?? -Infinity) < SAME_TIME)
        this.report(
          path,
          `"${name}" has two keys at ${t} s. Move or remove one; for a jump, give the key before it "ease": "step".`,
        );
      if (loop && t > duration)
        this.report(
          path,
          `This key at ${t} s is past the end of a loop of ${duration} s. Move it, or lengthen "duration".`,
        );
    });
    return keys.map(({ t, value, ease }) => ({ t, value, ease }));
  }

  #driver(name: string, { kind }: Parameter, text: string): Expression | undefined {
    const path = ["drivers", name];
    if (!canBeDriven(kind))
      this.report(path, `"${name}" is not a number, so it cannot have a driver. Key it under "tracks".`, {
        atName: true,
      });
    try {
      return canBeDriven(kind) ? parseDriver(text, this.#context) : undefined;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      this.report(path, error.message, { within: error.offset });
      return undefined;
    }
  }
}
