import { lastAtOrBefore } from "../../base/lists.ts";
import { clamp } from "../../math/scalar.ts";
import { FOOTAGE_PARAMETERS } from "../../scene/shot-parameters.ts";
import type { Ease } from "../../timeline/model/ease.ts";
import { type Draft, type DraftKey, type Edit, ID, type Id, newItem, setIn, type Time } from "../document/draft.ts";
import { type DraftTrack, keyAt, ownerOf, ownersOf, type TimedKey, trackOf, tracksOf } from "../document/owners.ts";
import { formatLike, secondsOf, TIME_TOLERANCE } from "../document/times.ts";
import { setStaticValue } from "./values.ts";

export type Selection = ReadonlySet<Id>;

const writtenKeysOf = ({ owner, name }: DraftTrack): readonly DraftKey[] => owner.written.tracks?.[name] ?? [];

function withTrack(draft: Draft, { owner, name }: DraftTrack, keys: readonly DraftKey[]): Draft {
  return setIn(draft, [...owner.path, "tracks", name], keys.length > 0 ? keys : undefined);
}

/** The tracks that have selected keys, each with only its selected keys. */
export function selectedIn(draft: Draft, selection: Selection): DraftTrack[] {
  if (selection.size === 0) return [];
  return ownersOf(draft)
    .all.flatMap(tracksOf)
    .map((track) => ({ ...track, keys: track.keys.filter(({ id }) => selection.has(id)) }))
    .filter(({ keys }) => keys.length > 0);
}

/** The times of the first and the last key in some tracks. */
export function spanOf(tracks: readonly DraftTrack[]): readonly [number, number] {
  return [
    Math.min(...tracks.map(({ keys }) => keys[0]?.time ?? Infinity)),
    Math.max(...tracks.map(({ keys }) => keys.at(-1)?.time ?? 0)),
  ];
}

/** Where two keys of a track have come to the same time, keeps the key that is in `preferred`. */
function withoutCollisions(draft: Draft, { owner, name }: DraftTrack, preferred: Selection): Draft {
  const track = trackOf(ownerOf(draft, owner.id) ?? owner, name);
  const displaced = new Set<Id>();
  let last: TimedKey | undefined;
  for (const key of track.keys) {
    const collides = last && key.time - last.time < TIME_TOLERANCE && (preferred.has(key.id) || preferred.has(last.id));
    if (last && collides) displaced.add(preferred.has(key.id) ? last.id : key.id);
    if (!displaced.has(key.id)) last = key;
  }
  return displaced.size === 0
    ? draft
    : withTrack(
        draft,
        track,
        writtenKeysOf(track).filter((key) => !displaced.has(key[ID])),
      );
}

/** Maps the selected keys. They keep their lines in the file, which need not be in order of time. */
export function changeKeys(selection: Selection, change: (key: DraftKey, track: DraftTrack) => DraftKey): Edit {
  return (draft) =>
    selectedIn(draft, selection).reduce((edited, track) => {
      const keys = writtenKeysOf(track).map((key) => (selection.has(key[ID]) ? change(key, track) : key));
      return withoutCollisions(withTrack(edited, track, keys), track, selection);
    }, draft);
}

function retime(selection: Selection, moved: (time: number) => number): Edit {
  return changeKeys(selection, (key, { owner: { start, maxKeyTime, tempo } }) => {
    const localTime = secondsOf(key.t, tempo);
    const newTime = clamp(moved(start + localTime), start, maxKeyTime) - start;
    return Math.abs(newTime - localTime) < 1e-9 ? key : { ...key, t: formatLike(newTime, key.t, tempo) };
  });
}

/** Moves the selected keys by one amount: as much of `seconds` as keeps every key in bounds. */
export function moveKeys(selection: Selection, seconds: number): Edit {
  return (draft) => {
    const allowed = selectedIn(draft, selection).reduce((shift, track) => {
      const [first, last] = spanOf([track]);
      return clamp(shift, track.owner.start - first, track.owner.maxKeyTime - last);
    }, seconds);
    return allowed === 0 ? draft : retime(selection, (time) => time + allowed)(draft);
  };
}

/** Scales the selected keys' distances from the time `about`. */
export function stretchKeys(selection: Selection, about: number, factor: number): Edit {
  return retime(selection, (time) => about + (time - about) * factor);
}

export function setEase(selection: Selection, ease: Ease): Edit {
  return changeKeys(selection, (key, { name }) =>
    ease === "fly" && name !== "center" ? key : setIn(key, ["ease"], ease === "spline" ? undefined : ease),
  );
}

/** Deletes the selected keys. A parameter that loses all its keys keeps the first key's value as its static value. */
export function deleteKeys(selection: Selection): Edit {
  return (draft) =>
    selectedIn(draft, selection).reduce((edited, track) => {
      const remaining = writtenKeysOf(track).filter((key) => !selection.has(key[ID]));
      const without = withTrack(edited, track, remaining);
      return remaining.length > 0 || track.name in FOOTAGE_PARAMETERS
        ? without
        : setStaticValue(track.owner.id, track.name, track.keys[0]?.written.value)(without);
    }, draft);
}

/** A key to be inserted at `time`, on the timeline's clock. The key's own `t` only gives the time's format. */
export interface KeyInsertion {
  readonly name: string;
  readonly time: number;
  readonly key: DraftKey;
}

/** Inserts each key after the key that precedes it in time. It replaces any key at the same time. */
export function insertKeys(ownerId: Id, insertions: readonly KeyInsertion[]): Edit {
  return (draft) =>
    [...new Set(insertions.map(({ name }) => name))].reduce((edited, name) => {
      const owner = ownerOf(edited, ownerId);
      if (!owner) return edited;
      const track = trackOf(owner, name);
      const following = new Map<Id | undefined, DraftKey[]>();
      for (const { time, key } of insertions.filter((each) => each.name === name)) {
        const before = track.keys[lastAtOrBefore(track.keys, time, (each) => each.time)];
        const like = (before ?? track.keys[0])?.written.t || key.t;
        const group = following.get(before?.id) ?? [];
        group.push({
          ...key,
          t: formatLike(clamp(time, owner.start, owner.maxKeyTime) - owner.start, like, owner.tempo),
        });
        following.set(before?.id, group);
      }
      const keys = writtenKeysOf(track).flatMap((key) => [key, ...(following.get(key[ID]) ?? [])]);
      const all = [...(following.get(undefined) ?? []), ...keys];
      return withoutCollisions(withTrack(edited, track, all), track, new Set(insertions.map(({ key }) => key[ID])));
    }, draft);
}

/** Changes the key at a time, or adds a key there. `like` gives the time's format for a track's first key. */
export function setKey(ownerId: Id, name: string, time: number, value: unknown, like: Time = 0): Edit {
  return (draft) => {
    const owner = ownerOf(draft, ownerId);
    const key = owner && keyAt(trackOf(owner, name), time);
    if (key) return changeKeys(new Set([key.id]), (written) => ({ ...written, value }))(draft);
    return insertKeys(ownerId, [{ name, time, key: newItem({ t: like, value }) }])(draft);
  };
}
