import type { Analysis, Response } from "../audio/analysis.ts";
import type { Expression } from "../expression/tree.ts";
import type { Size } from "../math/geometry.ts";
import type { ParameterName, Scene } from "../scene/parameters.ts";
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

export type Tracks = { readonly [Name in ParameterName]?: Track<Scene[Name]> };

/** A timeline file once read: valid, with defaults filled in and times in seconds. Plain JSON, and never changed. */
export interface Timeline {
  readonly title?: string;
  readonly duration: number;
  readonly bpm?: number;
  /** Seconds until beat 0. */
  readonly beatOffset: number;
  readonly audio?: Response & { readonly file: string };
  /** Added by whoever has heard the soundtrack. A timeline whose drivers listen to that has no scenes without it. */
  readonly analysis?: Analysis;
  readonly fps: number;
  readonly size: Size;
  readonly loop: boolean;
  readonly scene: Scene;
  readonly tracks: Tracks;
  readonly drivers: { readonly [Name in ParameterName]?: Expression };
}

/** The timeline with some parameters held at fixed values, over their tracks and drivers. */
export function withHeld(timeline: Timeline, held: Partial<Scene>): Timeline {
  const notHeld = (table: object): object =>
    Object.fromEntries(Object.entries(table).filter(([name]) => !(name in held)));
  // A flight would take the zoom over.
  const center =
    "zoom" in held && timeline.tracks.center?.map((key) => (key.ease === "fly" ? { ...key, ease: "smooth" } : key));
  return {
    ...timeline,
    scene: { ...timeline.scene, ...held },
    tracks: notHeld({ ...timeline.tracks, ...(center && { center }) }),
    drivers: notHeld(timeline.drivers),
  };
}
