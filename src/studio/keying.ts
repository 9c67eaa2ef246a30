// Decides where a value that the user changes goes: into a key, the static value, or the unkeyed overrides.

import { batch } from "@preact/signals";
import type { Scene } from "../scene/parameters.ts";
import { hasPlane } from "../scene/placement.ts";
import { isLandscape } from "../values/landscape.ts";
import { isProjected } from "../values/projection.ts";
import type { Edit } from "./document/draft.ts";
import { hasOwnParameters, keyAt, type Owner, trackOf } from "./document/owners.ts";
import { deleteKeys, setKey } from "./edits/keys.ts";
import { combineEdits, setStaticValue } from "./edits/values.ts";
import type { Session } from "./session.ts";

const VIEW = ["center", "zoom", "rotation"] as const;

/** The parameters that gestures move. */
const viewOf = (scene: Scene): readonly (keyof Scene)[] =>
  isProjected(scene) || isLandscape(scene) ? [...VIEW, "tilt"] : VIEW;

function keyEdit(session: Session, owner: Owner, name: string, value: unknown): Edit {
  const time = session.time.peek();
  return setKey(owner.id, name, time, value, session.timeFormatAt(time));
}

interface EntryOptions {
  readonly gesture?: string;
  /** The title or the layer, if the values are its parameters. */
  readonly block?: Owner | undefined;
  /** Leaves a key at the playhead unchanged, so that panning and zooming do not spoil it. */
  readonly preservesKeys?: boolean;
  /** Gives an animated parameter a key at the playhead, where it would otherwise be held. */
  readonly keysAnimated?: boolean;
}

/**
 * Enters values. A parameter with no keys takes the value as its static value. An animated parameter changes its key at
 * the playhead, and between keys is held until it is keyed. With auto-key, every change is a key. Returns the reason if
 * the edit is refused.
 */
export function enterValues(
  session: Session,
  values: Partial<Scene>,
  { gesture, block, preservesKeys, keysAnimated }: EntryOptions = {},
): string | undefined {
  const edits: Edit[] = [];
  const held: [name: string, value: unknown][] = [];
  const written: string[] = [];
  for (const [name, value] of Object.entries(values)) {
    const track = trackOf(block ?? session.ownerFor(name), name);
    const isOnKey = !preservesKeys && keyAt(track, session.time.peek());
    if (session.autoKeys.peek() || isOnKey || ((block || keysAnimated) && track.keys.length > 0))
      edits.push(keyEdit(session, track.owner, name, value));
    else if (track.keys.length === 0) edits.push(setStaticValue(track.owner.id, name, value));
    else held.push([name, value]);
    if (!block && held.at(-1)?.[0] !== name) written.push(name);
  }
  return batch(() => {
    // Playback pauses, or auto-key would leave a key at every frame.
    if (session.autoKeys.peek() && session.player.playing) session.togglePlaying();
    session.overrides.release(written);
    if (held.length > 0) session.overrides.hold(Object.fromEntries(held));
    return session.editor.apply(combineEdits(...edits), gesture);
  });
}

/** Keys the camera, a Julia set's c, and whatever else was changed and not keyed. */
export function keyView(session: Session): void {
  const scene = session.scene.peek();
  const shape = scene.mode === "julia" ? ["c"] : [];
  const names = [...new Set([...viewOf(scene), ...shape, ...Object.keys(session.unkeyed.peek())])] as (keyof Scene)[];
  batch(() => {
    session.editor.applyOrReport(
      combineEdits(...names.map((name) => keyEdit(session, session.ownerFor(name), name, scene[name]))),
    );
    session.overrides.release(names);
  });
}

/** Handles a key button. It removes the key at the playhead, or sets one if there is none or the value is unkeyed. */
export function toggleKey(session: Session, owner: Owner, name: string, value: unknown): void {
  const key = keyAt(trackOf(owner, name), session.time.peek());
  const isUnkeyed = !hasOwnParameters(owner) && name in session.unkeyed.peek();
  batch(() => {
    session.editor.applyOrReport(
      key && !isUnkeyed ? deleteKeys(new Set([key.id])) : keyEdit(session, owner, name, value),
    );
    session.focus.value = { ownerId: owner.id, name };
    if (isUnkeyed) session.overrides.release([name]);
  });
}

/**
 * Sets c. In Mandelbrot mode it also switches to the Julia set and resets the camera and the plane, which would most likely miss that
 * set.
 */
export function chooseC(session: Session, c: Scene["c"]): void {
  const scene = session.scene.peek();
  const wholeSet: Partial<Scene> = { mode: "julia", center: [0, 0], zoom: 1.6, ...(hasPlane(scene) && { plane: "w" }) };
  const error = enterValues(session, scene.mode === "julia" ? { c } : { c, ...wholeSet });
  session.hovered.value = undefined;
  if (error) session.notices.hint(error);
}
