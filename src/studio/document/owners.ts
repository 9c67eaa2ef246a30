// An index of a draft: its shots, titles, layers, markers and tracks, with their times resolved to seconds.

import { lastAtOrBefore } from "../../base/lists.ts";
import { LAYER_PARAMETERS } from "../../scene/layers.ts";
import { SHOT_PARAMETERS } from "../../scene/shot-parameters.ts";
import { TITLE_PARAMETERS } from "../../scene/title.ts";
import type { JsonPath } from "../../timeline/format/json-source.ts";
import { MAX_SECONDS } from "../../timeline/model/time.ts";
import type { Motion, Timeline } from "../../timeline/model/timeline.ts";
import type { Parameter } from "../../values/parameter.ts";
import { type Draft, type DraftKey, type DraftMotion, ID, type Id } from "./draft.ts";
import { secondsOf, type Tempo, TIME_TOLERANCE, tempoOf, withoutOffset } from "./times.ts";

/** The timeline, a shot, a title, a layer or a marker in a draft. All but a marker can own tracks. */
export interface Owner {
  readonly kind: "timeline" | "shot" | "title" | "layer" | "marker";
  readonly id: Id;
  readonly path: JsonPath;
  /** The owner's JSON, as the file has it. */
  readonly written: DraftMotion;
  readonly label: string;
  readonly parent?: Owner;
  /** The start and the end are in seconds on the timeline's clock. */
  readonly start: number;
  readonly end: number;
  /** The latest time that one of the owner's keys may have, on the timeline's clock. */
  readonly maxKeyTime: number;
  /** The tempo by which the times inside the owner are read. */
  readonly tempo: Tempo;
}

export interface TimedKey {
  readonly id: Id;
  /** Seconds on the timeline's clock. */
  readonly time: number;
  readonly written: DraftKey;
}

/** The keys of one parameter of one owner. */
export interface DraftTrack {
  readonly owner: Owner;
  readonly name: string;
  readonly parameter: Parameter;
  /** Sorted by time. */
  readonly keys: readonly TimedKey[];
}

function childrenOf(parent: Owner, kind: Owner["kind"], list: string): Owner[] {
  const items = (parent.written[list] ?? []) as readonly DraftMotion[];
  const tempo = withoutOffset(parent.tempo);
  return items.map((written, index) => {
    const start = parent.start + secondsOf(written.t, parent.tempo);
    const end = written.duration === undefined ? parent.end : start + secondsOf(written.duration, tempo);
    const named = written.name || written.text || written.image || written.file;
    const label = String(named || `${kind.replace(/^./, (letter) => letter.toUpperCase())} ${index + 1}`);
    const path = [...parent.path, list, index];
    return { kind, id: written[ID], path, written, label, parent, start, end, maxKeyTime: MAX_SECONDS, tempo };
  });
}

/** A layer runs on the clock of the timeline or the shot that has it. */
function layersOf(parent: Owner): Owner[] {
  const { tempo, maxKeyTime, start } = parent;
  return childrenOf(parent, "layer", "layers").map((layer) => ({ ...layer, tempo, maxKeyTime, start }));
}

interface Owners {
  readonly timeline: Owner;
  /** Sorted by time. */
  readonly shots: readonly Owner[];
  readonly titles: readonly Owner[];
  /** From the bottom up: those of the shots, and then the timeline's. */
  readonly layers: readonly Owner[];
  readonly markers: readonly Owner[];
  readonly all: readonly Owner[];
}

const ownersCache = new WeakMap<Draft, Owners>();

export function ownersOf(draft: Draft): Owners {
  const cached = ownersCache.get(draft);
  if (cached) return cached;
  const tempo = tempoOf(draft);
  const end = secondsOf(draft.duration, tempo);
  const maxKeyTime = draft.loop ? end : MAX_SECONDS;
  const timeline: Owner = {
    kind: "timeline",
    id: draft[ID],
    path: [],
    written: draft,
    label: "Timeline",
    start: 0,
    end,
    maxKeyTime,
    tempo,
  };
  const shots = childrenOf(timeline, "shot", "shots")
    .sort((a, b) => a.start - b.start)
    .map((shot, index, all) => ({ ...shot, end: all[index + 1]?.start ?? Math.max(end, shot.start) }));
  const titles = [timeline, ...shots].flatMap((parent) => childrenOf(parent, "title", "titles"));
  const markers = childrenOf(timeline, "marker", "markers");
  const layers = [...shots, timeline].flatMap(layersOf);
  const owners = {
    timeline,
    shots,
    titles,
    layers,
    markers,
    all: [timeline, ...shots, ...titles, ...layers, ...markers],
  };
  ownersCache.set(draft, owners);
  return owners;
}

export function ownerOf(draft: Draft, id: Id | undefined): Owner | undefined {
  return ownersOf(draft).all.find((owner) => owner.id === id);
}

export function shotAt(draft: Draft, time: number): Owner | undefined {
  const { shots } = ownersOf(draft);
  return shots[lastAtOrBefore(shots, time + 1e-9, ({ start }) => start)];
}

/** Whether an owner is a title or a layer. Its parameters are not the scene's, and are edited only while it is selected. */
export const hasOwnParameters = (owner: Owner | undefined): boolean =>
  owner?.kind === "title" || owner?.kind === "layer";

export function parametersOf({ kind }: Owner): Readonly<Record<string, Parameter>> {
  if (kind === "layer") return LAYER_PARAMETERS;
  return kind === "title" ? TITLE_PARAMETERS : SHOT_PARAMETERS;
}

const timedKeysCache = new WeakMap<readonly DraftKey[], { readonly timing: string; readonly keys: TimedKey[] }>();

/** An owner's track for a parameter. The track has no keys if the parameter is not animated. */
export function trackOf(owner: Owner, name: string): DraftTrack {
  const writtenKeys = owner.written.tracks?.[name] ?? [];
  const parameter = parametersOf(owner)[name];
  if (!parameter) throw new Error(`${name} is not a parameter of a ${owner.kind}.`);
  const timing = `${owner.start} ${owner.tempo.bpm} ${owner.tempo.beatOffset}`;
  const before = timedKeysCache.get(writtenKeys);
  if (before?.timing === timing) return { owner, name, parameter, keys: before.keys };
  const keys = writtenKeys
    .map((written) => ({ id: written[ID], time: owner.start + secondsOf(written.t, owner.tempo), written }))
    .sort((a, b) => a.time - b.time);
  timedKeysCache.set(writtenKeys, { timing, keys });
  return { owner, name, parameter, keys };
}

/** The tracks of an owner that have keys. */
export function tracksOf(owner: Owner): DraftTrack[] {
  return Object.keys(owner.written.tracks ?? {}).map((name) => trackOf(owner, name));
}

export function keyAt({ keys }: DraftTrack, time: number): TimedKey | undefined {
  const key = keys[lastAtOrBefore(keys, time + TIME_TOLERANCE, (each) => each.time)];
  return key && key.time >= time - TIME_TOLERANCE ? key : undefined;
}

/** The part of an evaluable timeline that was read from an owner's JSON. */
export function motionOf(timeline: Timeline, owner: Owner): Motion<Record<string, unknown>> | undefined {
  const shot = owner.kind === "shot" ? owner : owner.parent;
  const scope = shot?.kind === "shot" ? timeline.shots.find(({ t }) => t === shot.start) : timeline;
  const index = Number(owner.path.at(-1));
  if (owner.kind === "layer") return scope?.layers?.[index];
  return owner.kind === "title" ? scope?.titles[index] : scope;
}
