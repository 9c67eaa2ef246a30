// Drivers: expressions that compute a parameter in every frame, from its keyed value, the time and the audio signals.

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
import type { Scene } from "../../scene/parameters.ts";
import { type Kind, LOG_ZOOM_RANGE, MAX_COORDINATE, MAX_ITERATIONS, type Value } from "../../values/kinds.ts";
import type { Parameter } from "../../values/parameter.ts";
import type { Motion, Scope, Timeline } from "../model/timeline.ts";
import { numberAt } from "./interpolate.ts";
import { allScopes, wrapTime } from "./scopes.ts";

const DRIVEN_TYPES: readonly Kind["type"][] = ["number", "point", "center", "zoom", "iterations"];

export function canBeDriven(kind: Kind): boolean {
  return DRIVEN_TYPES.includes(kind.type);
}

/** The names of the audio signals that any driver of the timeline uses. */
export function signalsUsedBy(timeline: Scope): string[] {
  const trees = allScopes(timeline)
    .flatMap((scope) => [scope, ...scope.titles])
    .flatMap(({ drivers }) => Object.values(drivers));
  return SOUND_VARIABLES.filter((name) => trees.some((tree) => usesVariable(tree, name)));
}

/** Whether evaluating the timeline needs the soundtrack's analysis. */
export function needsAudioAnalysis(timeline: Timeline): boolean {
  return timeline.audio !== undefined && signalsUsedBy(timeline).some((name) => !timeline.signals?.[name]);
}

/** The values of the audio signals at one time, by name. */
export type AudioSignals = Readonly<Record<string, number>>;

/** The audio signals at a time. A keyed signal overrides the soundtrack's. */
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

/**
 * Parses a driver. Throws an ExpressionError if it is invalid, or needs a soundtrack or a tempo that the timeline
 * lacks.
 */
export function parseDriver(
  source: string,
  { bpm, hasAudio }: { bpm: number | undefined; hasAudio: boolean },
): Expression {
  const tree = parseExpression(source, ["value", "t", "beat", ...SOUND_VARIABLES]);
  const unavailable = !hasAudio && SOUND_VARIABLES.find((name) => usesVariable(tree, name));
  if (unavailable)
    throw new ExpressionError(
      `"${unavailable}" needs a soundtrack, but the timeline has no "audio". Add one.`,
      source.toLowerCase().indexOf(unavailable.toLowerCase()),
    );
  if (bpm === undefined && usesVariable(tree, "beat")) {
    throw new ExpressionError(
      '"beat" needs a tempo, but the timeline has no "bpm". Add one, or use t.',
      source.search(/beat/i),
    );
  }
  return tree;
}

/**
 * Whether the tree is `value` combined with other terms only by `combine` and `inverse`: + and −, or × and ÷. Such a
 * driver can be applied as an offset or a factor, so the digits of `value` need not be rounded to a double.
 */
function isRelative(tree: Expression, combine: Operation, inverse: Operation): boolean {
  if (tree.type !== "call") return usesVariable(tree, "value");
  const dependents = tree.operands.filter((operand) => usesVariable(operand, "value"));
  const [dependent] = dependents;
  if (!dependent || dependents.length > 1) return false;
  const preservesValue = tree.operation === combine || (tree.operation === inverse && dependent === tree.operands[0]);
  return preservesValue && isRelative(dependent, combine, inverse);
}

/** Evaluates a driver for a given `value`. Returns undefined if the result is not finite. */
type EvaluateDriver = (value: Complex) => Complex | undefined;

function drivenPoint(point: ExactPoint, tree: Expression, evaluateDriver: EvaluateDriver): ExactPoint | undefined {
  const isShift = isRelative(tree, "+", "-");
  const result = evaluateDriver(isShift ? [0, 0] : toVector(point));
  if (!result) return undefined;
  const part = (axis: 0 | 1): Exact => {
    const moved = isShift ? add(point[axis], result[axis]) : result[axis];
    return Math.abs(Number(moved)) > MAX_COORDINATE ? Math.sign(Number(moved)) * MAX_COORDINATE : moved;
  };
  return [part(0), part(1)];
}

function drivenZoom(zoom: Exact, tree: Expression, evaluateDriver: EvaluateDriver): Exact | undefined {
  const isFactor = isRelative(tree, "*", "/");
  const result = evaluateDriver([isFactor ? 1 : Number(zoom), 0])?.[0];
  if (result === undefined || result <= 0) return undefined;
  const [base, change] = isFactor ? [zoom, Math.log10(result)] : [result, 0];
  const logZoom = log10(base) + change;
  const clamped = clamp(logZoom, ...LOG_ZOOM_RANGE);
  if (clamped !== logZoom) return timesPowerOfTen(1, clamped);
  return change === 0 ? base : timesPowerOfTen(base, change);
}

function driven(kind: Kind, value: Value, tree: Expression, evaluateDriver: EvaluateDriver): Value | undefined {
  if (kind.type === "point" || kind.type === "center") return drivenPoint(value as ExactPoint, tree, evaluateDriver);
  if (kind.type === "zoom") return drivenZoom(value as Exact, tree, evaluateDriver);
  const result = evaluateDriver([Number(value), 0])?.[0];
  if (result === undefined) return undefined;
  return kind.type === "number" ? clamp(result, kind.min, kind.max) : clamp(Math.round(result), 1, MAX_ITERATIONS);
}

/**
 * Applies drivers to the values, at a local time of their scope or title. Each driver sees only its own parameter, so
 * their order does not matter.
 */
export function applyDrivers<Values extends Readonly<Record<string, Value>>>(
  values: Values,
  table: Record<keyof Values, Parameter>,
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
    const evaluateDriver: EvaluateDriver = (value) => {
      const [re, im] = evaluate(tree, { ...variables, value });
      return Number.isFinite(re) && Number.isFinite(im) ? [re + 0, im + 0] : undefined;
    };
    const keyed = values[name] as Value;
    const value = keyed === "auto" ? iterationLimit(values as unknown as Scene) : keyed;
    result[name] = driven(table[name].kind, value, tree, evaluateDriver) ?? keyed;
  }
  return result as Values;
}
