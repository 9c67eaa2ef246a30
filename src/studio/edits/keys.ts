import { lastAtOrBefore } from "../../base/lists.ts";
import { clamp } from "../../math/scalar.ts";
import { FOOTAGE_PARAMETERS } from "../../scene/shot-parameters.ts";
import type { Ease } from "../../timeline/model/ease.ts";
import { type Draft, type DraftKey, type Edit, ID, type Id, newItem, setIn, type Time } from "../document/draft.ts";
import { keyAt, type Lane, laneOf, lanesOf, ownerOf, ownersOf, type PlacedKey } from "../document/owners.ts";
import { SAME_MOMENT, secondsOf, spell } from "../document/times.ts";
import { setStill } from "./values.ts";

export type Selection = ReadonlySet<Id>;

const trackOf = ({ owner, name }: Lane): readonly DraftKey[] => owner.written.tracks?.[name] ?? [];

function withTrack(draft: Draft, { owner, name }: Lane, keys: readonly DraftKey[]): Draft {
  return setIn(draft, [...owner.path, "tracks", name], keys.length > 0 ? keys : undefined);
}

/** The lanes that have some of these keys, each with only those. */
export function selectedIn(draft: Draft, selection: Selection): Lane[] {
  if (selection.size === 0) return [];
  return ownersOf(draft)
    .all.flatMap(lanesOf)
    .map((lane) => ({ ...lane, keys: lane.keys.filter(({ id }) => selection.has(id)) }))
    .filter(({ keys }) => keys.length > 0);
}

/** The first and the last time among some lanes' keys. */
export function spanOf(lanes: readonly Lane[]): readonly [number, number] {
  return [
    Math.min(...lanes.map(({ keys }) => keys[0]?.time ?? Infinity)),
    Math.max(...lanes.map(({ keys }) => keys.at(-1)?.time ?? 0)),
  ];
}

/** Where keys have come to one moment, a winner stays. */
function withoutClashes(draft: Draft, { owner, name }: Lane, winners: Selection): Draft {
  const lane = laneOf(ownerOf(draft, owner.id) ?? owner, name);
  const losers = new Set<Id>();
  let last: PlacedKey | undefined;
  for (const key of lane.keys) {
    const clashes = last && key.time - last.time < SAME_MOMENT && (winners.has(key.id) || winners.has(last.id));
    if (last && clashes) losers.add(winners.has(key.id) ? last.id : key.id);
    if (!losers.has(key.id)) last = key;
  }
  return losers.size === 0
    ? draft
    : withTrack(
        draft,
        lane,
        trackOf(lane).filter((key) => !losers.has(key[ID])),
      );
}

/** The keys keep their lines in the file, which need not be in order. */
export function changeKeys(selection: Selection, change: (key: DraftKey, lane: Lane) => DraftKey): Edit {
  return (draft) =>
    selectedIn(draft, selection).reduce((edited, lane) => {
      const keys = trackOf(lane).map((key) => (selection.has(key[ID]) ? change(key, lane) : key));
      return withoutClashes(withTrack(edited, lane, keys), lane, selection);
    }, draft);
}

function retime(selection: Selection, moved: (time: number) => number): Edit {
  return changeKeys(selection, (key, { owner: { start, latest, tempo } }) => {
    const own = secondsOf(key.t, tempo);
    const wanted = clamp(moved(start + own), start, latest) - start;
    return Math.abs(wanted - own) < 1e-9 ? key : { ...key, t: spell(wanted, key.t, tempo) };
  });
}

/** All by the same amount: as much of `seconds` as keeps each of them in bounds. */
export function moveKeys(selection: Selection, seconds: number): Edit {
  return (draft) => {
    const allowed = selectedIn(draft, selection).reduce((shift, lane) => {
      const [first, last] = spanOf([lane]);
      return clamp(shift, lane.owner.start - first, lane.owner.latest - last);
    }, seconds);
    return allowed === 0 ? draft : retime(selection, (time) => time + allowed)(draft);
  };
}

export function stretchKeys(selection: Selection, about: number, factor: number): Edit {
  return retime(selection, (time) => about + (time - about) * factor);
}

export function setEase(selection: Selection, ease: Ease): Edit {
  return changeKeys(selection, (key, { name }) =>
    ease === "fly" && name !== "center" ? key : setIn(key, ["ease"], ease === "spline" ? undefined : ease),
  );
}

/** A parameter that loses its last key keeps that key's value. */
export function deleteKeys(selection: Selection): Edit {
  return (draft) =>
    selectedIn(draft, selection).reduce((edited, lane) => {
      const left = trackOf(lane).filter((key) => !selection.has(key[ID]));
      const without = withTrack(edited, lane, left);
      return left.length > 0 || lane.name in FOOTAGE_PARAMETERS
        ? without
        : setStill(lane.owner.id, lane.name, lane.keys[0]?.written.value)(without);
    }, draft);
}

/** A key that is still to be given its place, on the timeline's clock. */
export interface Placing {
  readonly name: string;
  readonly time: number;
  readonly key: DraftKey;
}

/** Each goes in after the key that comes before it in time, and over any that is at its moment. */
export function insertKeys(ownerId: Id, placings: readonly Placing[]): Edit {
  return (draft) =>
    [...new Set(placings.map(({ name }) => name))].reduce((edited, name) => {
      const owner = ownerOf(edited, ownerId);
      if (!owner) return edited;
      const lane = laneOf(owner, name);
      const following = new Map<Id | undefined, DraftKey[]>();
      for (const { time, key } of placings.filter((each) => each.name === name)) {
        const before = lane.keys[lastAtOrBefore(lane.keys, time, (each) => each.time)];
        const like = (before ?? lane.keys[0])?.written.t || key.t;
        const group = following.get(before?.id) ?? [];
        group.push({ ...key, t: spell(clamp(time, owner.start, owner.latest) - owner.start, like, owner.tempo) });
        following.set(before?.id, group);
      }
      const keys = trackOf(lane).flatMap((key) => [key, ...(following.get(key[ID]) ?? [])]);
      const all = [...(following.get(undefined) ?? []), ...keys];
      return withoutClashes(withTrack(edited, lane, all), lane, new Set(placings.map(({ key }) => key[ID])));
    }, draft);
}

/** Changes the key at a time, or adds one. `like` is the spelling for a track's first. */
export function setKey(ownerId: Id, name: string, time: number, value: unknown, like: Time = 0): Edit {
  return (draft) => {
    const owner = ownerOf(draft, ownerId);
    const key = owner && keyAt(laneOf(owner, name), time);
    if (key) return changeKeys(new Set([key.id]), (written) => ({ ...written, value }))(draft);
    return insertKeys(ownerId, [{ name, time, key: newItem({ t: like, value }) }])(draft);
  };
}
