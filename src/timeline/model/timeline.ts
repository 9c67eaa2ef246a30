import type { Analysis, Envelope } from "../../audio/analysis.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Size } from "../../math/geometry.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { TitleContent, TitleValues } from "../../scene/title.ts";
import type { Ease } from "./ease.ts";

export interface Key<T> {
  /** Seconds. */
  readonly t: number;
  readonly value: T;
  /** Shapes the stretch that leaves this key. */
  readonly ease: Ease;
}

/** At least one key, sorted by time, no two at one time. */
export type Track<T> = readonly Key<T>[];

export type Tracks<Values = Scene> = { readonly [Name in keyof Values]?: Track<Values[Name]> };

/** What moves a set of values, on a clock of its own. Times are seconds. */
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
  /** When it comes in, and its own clock starts. */
  readonly t: number;
  /** Seconds that it takes to come in, and to go. */
  readonly fade: number;
  readonly content: TitleContent;
  readonly values: TitleValues;
}

/** A timeline, a shot, or a file that a shot shows. What a scope leaves unset, it takes from the one around it. */
export interface Scope extends Motion {
  readonly scene: Partial<Scene>;
  /** Those that its file names. Their colours are already in its values. */
  readonly paletteFiles?: readonly string[];
  /** Sorted by time. */
  readonly shots: readonly Shot[];
  readonly titles: readonly Title[];
}

export const TRANSITIONS = ["cut", "crossfade", "fade", "wipe"] as const;

/** How a shot comes in, over the seconds from its start. */
export interface Transition {
  readonly type: (typeof TRANSITIONS)[number];
  readonly duration: number;
  /** What a fade goes through. */
  readonly color: string;
}

/** Another timeline, whose time is `from` at the shot's start. */
export interface Footage {
  readonly file: string;
  readonly from: number;
  readonly speed: number;
  /** Its time on the shot's clock, in place of those two. */
  readonly playhead?: Track<number> | undefined;
  readonly scope: Scope;
}

export interface Shot extends Scope {
  readonly name?: string | undefined;
  /** When it starts, and its own clock with it. It lasts until the next has come in. */
  readonly t: number;
  readonly transition: Transition;
  readonly footage?: Footage | undefined;
  /** Crossfaded with the footage by `mix`. */
  readonly second?: Footage | undefined;
  readonly mix?: Track<number> | undefined;
}

export interface Marker {
  readonly t: number;
  readonly name?: string | undefined;
}

/** A timeline file once read: valid, with defaults filled in and times in seconds. Plain JSON, and never changed. */
export interface Timeline extends Scope {
  readonly title?: string | undefined;
  readonly audio?: (Envelope & { readonly file: string }) | undefined;
  /** Added by whoever has heard the soundtrack. A timeline whose drivers listen to that has no scenes without it. */
  readonly analysis?: Analysis | undefined;
  /** Keyed signals, in place of the soundtrack's. If it is there at all, a signal that nothing gives is 0. */
  readonly signals?: Tracks<Record<string, number>> | undefined;
  readonly fps: number;
  readonly size: Size;
  readonly scene: Scene;
  readonly markers: readonly Marker[];
}

/** Changes the scope itself, each of its shots, and each file that those show. */
export function mapScopes<L extends Scope>(scope: L, change: (scope: Scope) => Scope): L {
  const inside = (footage?: Footage): Footage | undefined =>
    footage && { ...footage, scope: mapScopes(footage.scope, change) };
  const shots = scope.shots.map(({ footage, second, ...shot }) => ({
    ...mapScopes(shot, change),
    footage: inside(footage),
    second: inside(second),
  }));
  return { ...scope, ...change(scope), shots };
}

/** Without the tracks and drivers of some parameters. */
export function withoutAnimation(scope: Scope, names: readonly string[]): Scope {
  const others = (table: object): object =>
    Object.fromEntries(Object.entries(table).filter(([name]) => !names.includes(name)));
  // A flight would take the zoom over.
  const center =
    names.includes("zoom") &&
    scope.tracks.center?.map((key) => (key.ease === "fly" ? { ...key, ease: "smooth" } : key));
  return { ...scope, tracks: others({ ...scope.tracks, ...(center && { center }) }), drivers: others(scope.drivers) };
}

/** The timeline with some parameters held at fixed values in every shot, over their tracks and drivers. */
export function withHeld(timeline: Timeline, held: Partial<Scene>): Timeline {
  const names = Object.keys(held);
  if (names.length === 0) return timeline;
  return mapScopes(timeline, (scope) => ({ ...withoutAnimation(scope, names), scene: { ...scope.scene, ...held } }));
}

export function withCuts(timeline: Timeline): Timeline {
  const cut = (shot: Shot): Shot => ({ ...shot, transition: { ...shot.transition, type: "cut", duration: 0 } });
  return { ...timeline, shots: timeline.shots.map(cut) };
}

/** A timeline in which nothing moves. */
export function stillOf(scene: Scene): Timeline {
  const clock = { duration: 1, loop: false, beatOffset: 0, fps: 1 };
  return {
    ...clock,
    size: { width: 1, height: 1 },
    scene,
    tracks: {},
    drivers: {},
    shots: [],
    titles: [],
    markers: [],
  };
}
