import { SOUND_VARIABLES, soundVariablesAt } from "../../audio/signals.ts";
import { keysOf } from "../../base/lists.ts";
import type { Operation } from "../../expression/functions.ts";
import { parseExpression } from "../../expression/parse.ts";
import { ExpressionError } from "../../expression/tokens.ts";
import { type Expression, evaluate, usesVariable } from "../../expression/tree.ts";
import type { Complex } from "../../math/complex.ts";
import { add, type Exact, type ExactPoint, log10, timesPowerOfTen, toVector } from "../../math/exact.ts";
import { clamp } from "../../math/scalar.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Row, Scene } from "../../scene/parameters.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_COORDINATE, MAX_ITERATIONS, type Value } from "../../values/kinds.ts";
import type { Motion, Scope, Timeline } from "../model/timeline.ts";
import { numberAt } from "./interpolate.ts";
import { allScopes, wrapTime } from "./scopes.ts";

const DRIVEN_TYPES: readonly Kind["type"][] = ["number", "point", "center", "zoom", "iterations"];

export function canBeDriven(kind: Kind): boolean {
  return DRIVEN_TYPES.includes(kind.type);
}

/** Those that some driver uses. */
export function signalsUsedBy(timeline: Scope): string[] {
  const trees = allScopes(timeline)
    .flatMap((scope) => [scope, ...scope.titles])
    .flatMap(({ drivers }) => Object.values(drivers));
  return SOUND_VARIABLES.filter((name) => trees.some((tree) => usesVariable(tree, name)));
}

/** Whether its scenes need the soundtrack's analysis. */
export function needsAudioAnalysis(timeline: Timeline): boolean {
  return timeline.audio !== undefined && signalsUsedBy(timeline).some((name) => !timeline.signals?.[name]);
}

/** The signals at one moment, by their names. */
export type AudioSignals = Readonly<Record<string, number>>;

export function audioSignalsAt(timeline: Timeline, unwrapped: number): AudioSignals {
  const { analysis, signals } = timeline;
  const time = wrapTime(unwrapped, timeline);
  const values = Object.fromEntries(analysis ? soundVariablesAt(analysis, time) : []);
  for (const name of signals ? SOUND_VARIABLES : []) {
    const track = signals?.[name];
    values[name] = track ? numberAt(track, time, timeline) : (values[name] ?? 0);
  }
  return values;
}

export function parseDriver(
  source: string,
  { bpm, hasAudio }: { bpm: number | undefined; hasAudio: boolean },
): Expression {
  const tree = parseExpression(source, ["value", "t", "beat", ...SOUND_VARIABLES]);
  const unheard = !hasAudio && SOUND_VARIABLES.find((name) => usesVariable(tree, name));
  if (unheard)
    throw new ExpressionError(
      `"${unheard}" needs a soundtrack, but the timeline has no "audio". Add one.`,
      source.toLowerCase().indexOf(unheard.toLowerCase()),
    );
  if (bpm === undefined && usesVariable(tree, "beat")) {
    throw new ExpressionError(
      '"beat" needs a tempo, but the timeline has no "bpm". Add one, or use t.',
      source.search(/beat/i),
    );
  }
  return tree;
}

/** Whether the tree only adds to `value` (or only multiplies it), in which case its digits need not pass through a double. */
function onlyAdjusts(tree: Expression, combine: Operation, inverse: Operation): boolean {
  if (tree.type !== "call") return usesVariable(tree, "value");
  const holders = tree.operands.filter((operand) => usesVariable(operand, "value"));
  const [holder] = holders;
  if (!holder || holders.length > 1) return false;
  const keepsIt = tree.operation === combine || (tree.operation === inverse && holder === tree.operands[0]);
  return keepsIt && onlyAdjusts(holder, combine, inverse);
}

/** The driver's result for a `value`, or undefined where it has no finite one. */
type Run = (value: Complex) => Complex | undefined;

function drivenPoint(point: ExactPoint, tree: Expression, run: Run): ExactPoint | undefined {
  const isShift = onlyAdjusts(tree, "+", "-");
  const result = run(isShift ? [0, 0] : toVector(point));
  if (!result) return undefined;
  const part = (axis: 0 | 1): Exact => {
    const moved = isShift ? add(point[axis], result[axis]) : result[axis];
    return Math.abs(Number(moved)) > MAX_COORDINATE ? Math.sign(Number(moved)) * MAX_COORDINATE : moved;
  };
  return [part(0), part(1)];
}

function drivenZoom(zoom: Exact, tree: Expression, run: Run): Exact | undefined {
  const isFactor = onlyAdjusts(tree, "*", "/");
  const result = run([isFactor ? 1 : Number(zoom), 0])?.[0];
  if (result === undefined || result <= 0) return undefined;
  const [base, change] = isFactor ? [zoom, Math.log10(result)] : [result, 0];
  const wanted = log10(base) + change;
  const allowed = clamp(wanted, ...LOG_ZOOM_RANGE);
  if (allowed !== wanted) return timesPowerOfTen(1, allowed);
  return change === 0 ? base : timesPowerOfTen(base, change);
}

function driven(kind: Kind, value: Value, tree: Expression, run: Run): Value | undefined {
  if (kind.type === "point" || kind.type === "center") return drivenPoint(value as ExactPoint, tree, run);
  if (kind.type === "zoom") return drivenZoom(value as Exact, tree, run);
  const result = run([Number(value), 0])?.[0];
  if (result === undefined) return undefined;
  return kind.type === "number" ? clamp(result, kind.min, kind.max) : clamp(Math.round(result), 1, MAX_ITERATIONS);
}

/**
 * Values with their drivers applied, at a time on their own clock. Each driver sees only its own parameter, so their order
 * does not matter.
 */
export function applyDrivers<Values extends Readonly<Record<string, Value>>>(
  values: Values,
  table: Record<keyof Values, Row>,
  { drivers, bpm = 0, beatOffset }: Motion<Values>,
  time: number,
  signals: AudioSignals,
): Values {
  if (Object.keys(drivers).length === 0) return values;
  const reals: [string, number][] = [
    ["t", time],
    ["beat", ((time - beatOffset) * bpm) / 60],
    ...Object.entries(signals),
  ];
  const variables = Object.fromEntries(reals.map(([name, real]): [string, Complex] => [name, [real, 0]]));
  const result: Record<string, Value> = { ...values };
  for (const name of keysOf(drivers)) {
    const tree = drivers[name];
    if (!tree) continue;
    const run: Run = (value) => {
      const [re, im] = evaluate(tree, { ...variables, value });
      return Number.isFinite(re) && Number.isFinite(im) ? [re + 0, im + 0] : undefined;
    };
    const own = values[name] as Value;
    const value = own === "auto" ? iterationLimit(values as unknown as Scene) : own;
    result[name] = driven(table[name].kind, value, tree, run) ?? own;
  }
  return result as Values;
}
