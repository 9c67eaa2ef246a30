import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { ExpressionError } from "../../expression/tokens.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Row } from "../../scene/parameters.ts";
import type { Value } from "../../values/kinds.ts";
import { canBeDriven, parseDriver } from "../evaluate/drivers.ts";
import type { Timing } from "../evaluate/key-interval.ts";
import { parseTime } from "../model/time.ts";
import type { Motion, Track, Tracks } from "../model/timeline.ts";
import type { JsonPath, Problem } from "./json-source.ts";
import type { KeyJson, MotionJson } from "./motion-schema.ts";

/** Two spellings of one moment, such as "1:00.1" and 60.1, may differ by rounding. */
export const SAME_TIME = 1e-9;

interface Context {
  readonly bpm: number | undefined;
  readonly beatOffset: number;
  readonly hasAudio: boolean;
}

/** Turns the times, keys and drivers of one object in a file into seconds and trees, and gathers what is wrong. */
export class MotionReader {
  readonly problems: Problem[];
  readonly #context: Context;
  readonly #path: JsonPath;

  constructor(context: Context, path: JsonPath = [], problems: Problem[] = []) {
    this.#context = context;
    this.#path = path;
    this.problems = problems;
  }

  /** For a shot or a title, whose beats count from its own start. */
  inside(...path: JsonPath): MotionReader {
    return new MotionReader({ ...this.#context, beatOffset: 0 }, [...this.#path, ...path], this.problems);
  }

  /** For a part of the same object, on the same clock. */
  at(...path: JsonPath): MotionReader {
    return new MotionReader(this.#context, [...this.#path, ...path], this.problems);
  }

  /** For a time in another file, which goes by that file's tempo. */
  onClockOf({ bpm, beatOffset }: Motion): MotionReader {
    return new MotionReader({ ...this.#context, bpm, beatOffset }, this.#path, this.problems);
  }

  refuse(path: JsonPath, message: string, place: Pick<Problem, "atName" | "within"> = {}): void {
    this.problems.push({ path: [...this.#path, ...path], message, ...place });
  }

  seconds(time: number | string, ...path: JsonPath): number {
    try {
      return parseTime(time, this.#context.bpm, this.#context.beatOffset);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.refuse(path, error.message);
      return Number.NaN;
    }
  }

  motion<Values>(written: MotionJson, table: Record<keyof Values & string, Row>, span: Timing): Motion<Values> {
    const drivers: Record<string, Expression | undefined> = {};
    for (const name of keysOf(table)) {
      const driver = written.drivers?.[name];
      if (driver !== undefined) drivers[name] = this.#driver(name, table[name], driver);
    }
    const own = keysOf(table).map((name) => [name, written.tracks?.[name]]);
    const tracks = this.at("tracks").tracks(Object.fromEntries(own), span);
    const { bpm, beatOffset } = this.#context;
    return { ...span, bpm, beatOffset, tracks, drivers } as Motion<Values>;
  }

  tracks<Values>(written: NonNullable<MotionJson["tracks"]>, span: Timing): Tracks<Values> {
    const read = Object.entries(written).flatMap(([name, keys]) =>
      keys?.length ? [[name, this.#track(name, keys, span)]] : [],
    );
    return Object.fromEntries(read);
  }

  #track(name: string, written: readonly KeyJson[], { duration, loop }: Timing): Track<Value> {
    const keys = written
      .map(({ t: time, value, ease = "spline" }, index) => {
        const path = [name, index, "t"];
        const t = this.seconds(time, ...path);
        if (ease === "fly" && name !== "center")
          this.refuse(
            path.with(2, "ease"),
            `Only "center" can fly, and it takes "zoom" along. Give this "${name}" key another ease.`,
          );
        return { path, t: Math.abs(t - duration) < SAME_TIME ? duration : t, value, ease };
      })
      .sort((a, b) => a.t - b.t);
    keys.forEach(({ path, t }, index) => {
      if (t - (keys[index - 1]?.t ?? -Infinity) < SAME_TIME)
        this.refuse(
          path,
          `"${name}" has two keys at ${t} s. Move or remove one; for a jump, give the key before it "ease": "step".`,
        );
      if (loop && t > duration)
        this.refuse(
          path,
          `This key at ${t} s is past the end of a loop of ${duration} s. Move it, or lengthen "duration".`,
        );
    });
    return keys.map(({ t, value, ease }) => ({ t, value, ease }));
  }

  #driver(name: string, { kind }: Row, text: string): Expression | undefined {
    const path = ["drivers", name];
    if (!canBeDriven(kind))
      this.refuse(path, `"${name}" is not a number, so it cannot have a driver. Key it under "tracks".`, {
        atName: true,
      });
    try {
      return canBeDriven(kind) ? parseDriver(text, this.#context) : undefined;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      this.refuse(path, error.message, { within: error.offset });
      return undefined;
    }
  }
}
