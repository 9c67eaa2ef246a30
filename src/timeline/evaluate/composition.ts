import { keysOf } from "../../base/lists.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import type { Scene } from "../../scene/parameters.ts";
import { type ShownTitle, TITLE_PARAMETERS, type TitleValues } from "../../scene/title.ts";
import type { Value } from "../../values/kinds.ts";
import type { Timeline, Title } from "../model/timeline.ts";
import { type AudioSignals, applyDrivers, audioSignalsAt } from "./drivers.ts";
import { trackValue } from "./interpolate.ts";
import { shotSceneAt } from "./scene-at.ts";
import { type ActiveScope, scopesAt } from "./scopes.ts";
import { fadedThrough, type Leaving, shotTimelinesAt } from "./shot-timelines.ts";

/** One shot at one moment. */
export interface ShotState {
  /** The timeline, cut down to this shot. */
  readonly shotTimeline: Timeline;
  readonly time: number;
  readonly scene: Scene;
}

/** All that is seen at one moment. */
export interface Composition extends ShotState {
  readonly leaving?: (ShotState & Leaving) | undefined;
  /** From back to front. */
  readonly titles: readonly ShownTitle[];
}

/** At a time on the title's own clock, which the soundtrack's does not follow. */
export function titleValuesAt(title: Title, time: number, signals: AudioSignals): TitleValues {
  const values: Record<string, Value> = { ...title.values };
  for (const name of keysOf(title.tracks)) {
    const track = title.tracks[name];
    if (track) values[name] = trackValue(TITLE_PARAMETERS[name].kind, track, time, title, () => 0);
  }
  return applyDrivers(values as TitleValues, TITLE_PARAMETERS, title, time, signals);
}

function titlesOf({ scope, time }: ActiveScope, share: number, signals: AudioSignals): ShownTitle[] {
  return scope.titles.flatMap((title) => {
    const age = time - title.t + 1e-9;
    if (age < 0 || age >= title.duration) return [];
    const values = titleValuesAt(title, age, signals);
    const presence = title.fade > 0 ? smoothstep(clamp(Math.min(age, title.duration - age) / title.fade, 0, 1)) : 1;
    const opacity = values.opacity * presence * share;
    return opacity > 0 && values.size > 0 ? [{ ...title.content, ...values, opacity }] : [];
  });
}

export function compositionAt(timeline: Timeline, time: number): Composition {
  const { shown, leaving, through } = shotTimelinesAt(timeline, time);
  const entering = scopesAt(shown, time);
  const left = leaving ? scopesAt(leaving.shotTimeline, time) : [];
  const signals = audioSignalsAt(timeline, time);
  const titled = (running: ActiveScope, share: number): ShownTitle[] => titlesOf(running, share, signals);
  const isIn = (scopes: readonly ActiveScope[], { scope, time }: ActiveScope): boolean =>
    scopes.some((other) => other.scope.titles === scope.titles && other.time === time);
  // A shot's titles come and go with it. Those of the scopes round it stay.
  const share = leaving ? smoothstep(leaving.progress) : 1 - (through?.amount ?? 0);
  const titles = [
    ...left.flatMap((running) => (isIn(entering, running) ? [] : titled(running, 1 - share))),
    ...entering.toReversed().flatMap((running) => {
      const stays = running === entering[0] || isIn(left, running);
      return titled(running, stays ? 1 : share);
    }),
  ];
  return {
    shotTimeline: shown,
    time,
    scene: fadedThrough(shotSceneAt(shown, time), through),
    leaving: leaving && { ...leaving, time, scene: shotSceneAt(leaving.shotTimeline, time) },
    titles,
  };
}
