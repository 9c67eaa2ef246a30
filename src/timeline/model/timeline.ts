import type { Analysis, Envelope } from "../../audio/analysis.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Size } from "../../math/geometry.ts";
import type { Blending } from "../../scene/layers.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { TitleContent, TitleValues } from "../../scene/title.ts";
import type { Ease } from "./ease.ts";

/** A keyframe. */
export interface Key<T> {
  /** Seconds. */
  readonly t: number;
  readonly value: T;
  /** The easing from this key to the next. */
  readonly ease: Ease;
}

/** The keyframes of one value: at least one key, sorted by time, and no two at the same time. */
export type Track<T> = readonly Key<T>[];

export type Tracks<Values = Scene> = { readonly [Name in keyof Values]?: Track<Values[Name]> };

/** The tracks and drivers that animate a set of values, in a local time that starts at 0. Times are in seconds. */
export interface Motion<Values = Scene> {
  readonly duration: number;
  readonly loop: boolean;
  readonly bpm?: number | undefined;
  /** Seconds until beat 0. */
  readonly beatOffset: number;
  readonly tracks: Tracks<Values>;
  readonly drivers: { readonly [Name in keyof Values]?: Expression };
}

export interface Title extends Motion<TitleValues> {
  /** When the title appears, in its scope's time. The title's local time starts here. */
  readonly t: number;
  /** The seconds that the title takes to fade in, and to fade out. */
  readonly fade: number;
  readonly content: TitleContent;
  readonly values: TitleValues;
}

/**
 * A timeline, a shot, or a file that a shot includes. A scope inherits every value that it does not set from the
 * enclosing scope.
 */
export interface Scope extends Motion {
  readonly scene: Partial<Scene>;
  /**
   * The paths of the palette files that the scope's file names. Their colours have already been substituted into the
   * values.
   */
  readonly paletteFiles?: readonly string[];
  /** Sorted by time. */
  readonly shots: readonly Shot[];
  readonly titles: readonly Title[];
  /** From the bottom up. */
  readonly layers?: readonly Layer[];
}

export type LayerValues = Scene & { readonly opacity: number };

/**
 * A further picture over that of a timeline or a shot, on the same clock. It is a scope without shots or titles, which
 * inherits from the picture below.
 */
export interface Layer extends Scope, Blending {
  readonly name?: string | undefined;
  readonly hidden: boolean;
  readonly tracks: Tracks<LayerValues>;
  readonly drivers: Motion<LayerValues>["drivers"];
}

export const isLayer = (scope: Scope): scope is Layer => "blend" in scope;

export const TRANSITIONS = ["cut", "crossfade", "fade", "wipe"] as const;

/** How a shot replaces the shot before, during the first `duration` seconds of the new shot. */
export interface Transition {
  readonly type: (typeof TRANSITIONS)[number];
  readonly duration: number;
  /** The colour that a "fade" passes through. */
  readonly color: string;
}

/** Another timeline that a shot includes. It plays from its time `from` at the shot's start, at `speed`. */
export interface Footage {
  readonly file: string;
  readonly from: number;
  readonly speed: number;
  /** Time remapping: the included timeline's time, keyed in the shot's local time. Overrides `from` and `speed`. */
  readonly playhead?: Track<number> | undefined;
  readonly scope: Scope;
}

export interface Shot extends Scope {
  readonly name?: string | undefined;
  /** When the shot starts, which is 0 in its local time. The shot lasts until the next shot's transition has ended. */
  readonly t: number;
  readonly transition: Transition;
  readonly footage?: Footage | undefined;
  /** A second included timeline, crossfaded with `footage` by `mix`. */
  readonly second?: Footage | undefined;
  readonly mix?: Track<number> | undefined;
}

export interface Marker {
  readonly t: number;
  readonly name?: string | undefined;
}

/**
 * A timeline file after reading: validated, with defaults filled in and times in seconds. Plain JSON, and immutable.
 */
export interface Timeline extends Scope {
  readonly title?: string | undefined;
  readonly audio?: (Envelope & { readonly file: string }) | undefined;
  /**
   * The soundtrack's analysis, added once the soundtrack has been decoded. Drivers that use audio signals cannot be
   * evaluated without it.
   */
  readonly analysis?: Analysis | undefined;
  /**
   * Keyed audio signals, which override the soundtrack's. If this field is present, a signal with no other source is 0.
   */
  readonly signals?: Tracks<Record<string, number>> | undefined;
  readonly fps: number;
  readonly size: Size;
  readonly scene: Scene;
  readonly markers: readonly Marker[];
}

/** Applies `change` to the scope, to its layers and shots, and recursively to each timeline that the shots include. */
export function mapScopes<S extends Scope>(scope: S, change: (scope: Scope) => Scope): S {
  const mapFootage = (footage?: Footage): Footage | undefined =>
    footage && { ...footage, scope: mapScopes(footage.scope, change) };
  const shots = scope.shots.map(({ footage, second, ...shot }) => ({
    ...mapScopes(shot, change),
    footage: mapFootage(footage),
    second: mapFootage(second),
  }));
  const layers = scope.layers?.map((layer) => mapScopes(layer, change));
  return { ...scope, ...change(scope), shots, ...(layers && { layers }) };
}

/** The scope without the tracks and drivers of the named parameters. A layer keeps its own, as it does under `withHeld`. */
export function withoutAnimation(scope: Scope, names: readonly string[]): Scope {
  if (isLayer(scope)) return scope;
  const withoutNames = (table: object): object =>
    Object.fromEntries(Object.entries(table).filter(([name]) => !names.includes(name)));
  // The "fly" ease of the centre also animates the zoom, so it is replaced when the zoom must not move.
  const center =
    names.includes("zoom") &&
    scope.tracks.center?.map((key) => (key.ease === "fly" ? { ...key, ease: "smooth" } : key));
  return {
    ...scope,
    tracks: withoutNames({ ...scope.tracks, ...(center && { center }) }),
    drivers: withoutNames(scope.drivers),
  };
}

/**
 * The timeline with some parameters held at fixed values in every shot, overriding their tracks and drivers. A layer
 * inherits those values, and keeps what it sets itself.
 */
export function withHeld(timeline: Timeline, held: Partial<Scene>): Timeline {
  const names = Object.keys(held);
  if (names.length === 0) return timeline;
  return mapScopes(timeline, (scope) =>
    isLayer(scope) ? scope : { ...withoutAnimation(scope, names), scene: { ...scope.scene, ...held } },
  );
}

/** The timeline with each transition between its own shots replaced by a cut. */
export function withCuts(timeline: Timeline): Timeline {
  const cut = (shot: Shot): Shot => ({ ...shot, transition: { ...shot.transition, type: "cut", duration: 0 } });
  return { ...timeline, shots: timeline.shots.map(cut) };
}

/** A timeline in which nothing moves. */
export function stillOf(scene: Scene): Timeline {
  const timing = { duration: 1, loop: false, beatOffset: 0, fps: 1 };
  return {
    ...timing,
    size: { width: 1, height: 1 },
    scene,
    tracks: {},
    drivers: {},
    shots: [],
    titles: [],
    markers: [],
  };
}
