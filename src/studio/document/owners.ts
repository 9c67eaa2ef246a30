import { lastAtOrBefore } from "../../base/lists.ts";
import type { Row } from "../../scene/parameters.ts";
import { SHOT_PARAMETERS } from "../../scene/shot-parameters.ts";
import { TITLE_PARAMETERS } from "../../scene/title.ts";
import type { JsonPath } from "../../timeline/format/json-source.ts";
import { MAX_SECONDS } from "../../timeline/model/time.ts";
import type { Motion, Timeline } from "../../timeline/model/timeline.ts";
import { type Draft, type DraftKey, type DraftMotion, ID, type Id } from "./draft.ts";
import { fromZero, SAME_MOMENT, secondsOf, type Tempo, tempoOf } from "./times.ts";

/** Something in a draft that has a place in time. The timeline, a shot and a title can have tracks. */
export interface Owner {
  readonly kind: "timeline" | "shot" | "title" | "marker";
  readonly id: Id;
  readonly path: JsonPath;
  readonly written: DraftMotion;
  readonly label: string;
  readonly parent?: Owner;
  /** On the timeline's clock. */
  readonly start: number;
  readonly end: number;
  /** The last moment that a key may have. */
  readonly latest: number;
  /** Of the times that are written inside it. */
  readonly tempo: Tempo;
}

export interface PlacedKey {
  readonly id: Id;
  /** On the timeline's clock. */
  readonly time: number;
  readonly written: DraftKey;
}

/** One parameter of one owner. */
export interface Lane {
  readonly owner: Owner;
  readonly name: string;
  readonly row: Row;
  /** By time. */
  readonly keys: readonly PlacedKey[];
}

function inside(parent: Owner, kind: Owner["kind"], list: string): Owner[] {
  const items = (parent.written[list] ?? []) as readonly DraftMotion[];
  const tempo = fromZero(parent.tempo);
  return items.map((written, index) => {
    const start = parent.start + secondsOf(written.t, parent.tempo);
    const end = written.duration === undefined ? parent.end : start + secondsOf(written.duration, tempo);
    const named = written.name || written.text || written.image || written.file;
    const label = String(named || `${kind.replace(/^./, (letter) => letter.toUpperCase())} ${index + 1}`);
    const path = [...parent.path, list, index];
    return { kind, id: written[ID], path, written, label, parent, start, end, latest: MAX_SECONDS, tempo };
  });
}

interface Owners {
  readonly timeline: Owner;
  /** By time. */
  readonly shots: readonly Owner[];
  readonly titles: readonly Owner[];
  readonly markers: readonly Owner[];
  readonly all: readonly Owner[];
}

const known = new WeakMap<Draft, Owners>();

export function ownersOf(draft: Draft): Owners {
  const found = known.get(draft);
  if (found) return found;
  const tempo = tempoOf(draft);
  const end = secondsOf(draft.duration, tempo);
  const latest = draft.loop ? end : MAX_SECONDS;
  const timeline: Owner = {
    kind: "timeline",
    id: draft[ID],
    path: [],
    written: draft,
    label: "Timeline",
    start: 0,
    end,
    latest,
    tempo,
  };
  const shots = inside(timeline, "shot", "shots")
    .sort((a, b) => a.start - b.start)
    .map((shot, index, all) => ({ ...shot, end: all[index + 1]?.start ?? Math.max(end, shot.start) }));
  const titles = [timeline, ...shots].flatMap((parent) => inside(parent, "title", "titles"));
  const markers = inside(timeline, "marker", "markers");
  const owners = { timeline, shots, titles, markers, all: [timeline, ...shots, ...titles, ...markers] };
  known.set(draft, owners);
  return owners;
}

export function ownerOf(draft: Draft, id: Id | undefined): Owner | undefined {
  return ownersOf(draft).all.find((owner) => owner.id === id);
}

export function shotAt(draft: Draft, time: number): Owner | undefined {
  const { shots } = ownersOf(draft);
  return shots[lastAtOrBefore(shots, time + 1e-9, ({ start }) => start)];
}

export function tableOf({ kind }: Owner): Readonly<Record<string, Row>> {
  return kind === "title" ? TITLE_PARAMETERS : SHOT_PARAMETERS;
}

const placed = new WeakMap<readonly DraftKey[], { readonly clock: string; readonly keys: PlacedKey[] }>();

export function laneOf(owner: Owner, name: string): Lane {
  const [track = [], row] = [owner.written.tracks?.[name], tableOf(owner)[name]];
  if (!row) throw new Error(`${name} is not a parameter of a ${owner.kind}.`);
  const clock = `${owner.start} ${owner.tempo.bpm} ${owner.tempo.beatOffset}`;
  const before = placed.get(track);
  if (before?.clock === clock) return { owner, name, row, keys: before.keys };
  const keys = track
    .map((written) => ({ id: written[ID], time: owner.start + secondsOf(written.t, owner.tempo), written }))
    .sort((a, b) => a.time - b.time);
  placed.set(track, { clock, keys });
  return { owner, name, row, keys };
}

export function lanesOf(owner: Owner): Lane[] {
  return Object.keys(owner.written.tracks ?? {}).map((name) => laneOf(owner, name));
}

export function keyAt({ keys }: Lane, time: number): PlacedKey | undefined {
  const key = keys[lastAtOrBefore(keys, time + SAME_MOMENT, (each) => each.time)];
  return key && key.time >= time - SAME_MOMENT ? key : undefined;
}

/** The owner as it was read. */
export function motionOf(timeline: Timeline, owner: Owner): Motion<Record<string, unknown>> | undefined {
  const shot = owner.kind === "shot" ? owner : owner.parent;
  const scope = shot?.kind === "shot" ? timeline.shots.find(({ t }) => t === shot.start) : timeline;
  return owner.kind === "title" ? scope?.titles[Number(owner.path.at(-1))] : scope;
}
