// A draft is a timeline's JSON as it is written: presets are not expanded, times keep their formats, and there are no
// defaults. A draft is immutable, so an edit makes a new one.
import type { Node } from "jsonc-parser";
import { isRecord } from "../../base/print-json.ts";
import { type JsonPath, JsonSource } from "../../timeline/format/json-source.ts";
import type { Ease } from "../../timeline/model/ease.ts";

/** Where an object stood in the file's text, and the value that it had there. */
export interface Origin {
  readonly text: string;
  readonly node: Node;
  readonly value: unknown;
}

/** The identity of a key, a shot, a title or a marker, which stays the same through every edit. */
export interface Id {
  readonly origin?: Origin;
}

/**
 * The property that holds an item's `Id`. A symbol is copied by a spread, and is invisible to JSON and to validation.
 */
export const ID: unique symbol = Symbol("id");

/** A time as a file writes it: seconds, or a string such as "1:23.5" or "32b". */
export type Time = number | string;

/** Any object in a draft. */
export interface Item {
  readonly [ID]: Id;
  readonly t?: Time;
  readonly [field: string]: unknown;
}

export interface DraftKey extends Item {
  readonly t: Time;
  readonly value: unknown;
  readonly ease?: Ease;
}

/** An item that can have tracks: the timeline, a shot, a title or a layer. */
export interface DraftMotion extends Item {
  readonly duration?: Time;
  readonly scene?: Readonly<Record<string, unknown>>;
  readonly tracks?: Readonly<Record<string, readonly DraftKey[]>>;
  readonly drivers?: Readonly<Record<string, string>>;
  readonly titles?: readonly DraftMotion[];
  readonly layers?: readonly DraftMotion[];
}

export interface Draft extends DraftMotion {
  readonly duration: Time;
  readonly shots?: readonly DraftMotion[];
  readonly markers?: readonly Item[];
}

export type Edit = (draft: Draft) => Draft;

export const idOf = (value: unknown): Id | undefined => (isRecord(value) ? (value as Item)[ID] : undefined);

export function newItem<Fields extends object>(fields: Fields): Fields & { readonly [ID]: Id } {
  return { ...fields, [ID]: {} };
}

/** Gives every object in a parsed value its `Id`. */
function identify(value: unknown, node: Node, text: string): void {
  if (isRecord(value)) Object.assign(value, { [ID]: { origin: { text, node, value } } });
  for (const [index, child] of (node.children ?? []).entries()) {
    const [name, inner = child] = node.type === "object" ? (child.children ?? []) : [];
    identify((value as Record<string, unknown>)[name ? name.value : index], inner, text);
  }
}

/** Parses a text that is known to be a valid timeline. */
export function parseDraft(text: string): Draft {
  const source = new JsonSource(text, "");
  identify(source.value, source.root, source.text);
  return source.value as Draft;
}

export function getIn(value: unknown, path: JsonPath): unknown {
  return path.reduce((outer, step) => (outer as Record<string, unknown> | undefined)?.[step], value);
}

const isEmpty = (value: unknown): boolean => typeof value === "object" && Object.keys(value ?? {}).length === 0;

/**
 * A copy of `outer` with a value set at a path. `undefined` removes what is there, and any object or list that this
 * leaves empty, except an item of a list: an empty layer is still a layer. Everything else is shared with `outer`.
 */
export function setIn<T>(outer: T, [step, ...rest]: JsonPath, value: unknown): T {
  if (step === undefined) return value as T;
  const before = getIn(outer, [step]);
  const changed = setIn(before, rest, value);
  if (changed === before) return outer;
  const after = value === undefined && isEmpty(changed) && !Array.isArray(outer) ? undefined : changed;
  if (Array.isArray(outer)) return outer.toSpliced(Number(step), 1, ...(after === undefined ? [] : [after])) as T;
  if (after !== undefined) return { ...outer, [step]: after };
  const { [step]: _, ...others } = outer as Record<string, unknown>;
  return others as T;
}
