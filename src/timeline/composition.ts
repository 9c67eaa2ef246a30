import { keysOf } from "../base/lists.ts";
import { clamp, smoothstep } from "../math/scalar.ts";
import type { Value } from "../scene/kinds.ts";
import type { Scene } from "../scene/parameters.ts";
import { type ShownTitle, TITLE_PARAMETERS, type TitleValues } from "../scene/title.ts";
import { applyDrivers, type Heard, heardAt } from "./drivers.ts";
import { trackValue } from "./interpolate.ts";
import { layersAt, type Running } from "./layers.ts";
import { shotSceneAt } from "./scene-at.ts";
import { fadedThrough, type Leaving, strandsAt } from "./strands.ts";
import type { Timeline, Title } from "./timeline.ts";

/** One shot at one moment. */
export interface Side {
  /** The timeline, cut down to this shot. */
  readonly strand: Timeline;
  readonly time: number;
  readonly scene: Scene;
}

/** All that is seen at one moment. */
export interface Composition extends Side {
  readonly leaving?: (Side & Leaving) | undefined;
  /** From back to front. */
  readonly titles: readonly ShownTitle[];
}

/** At a time on the title's own clock, which the soundtrack's does not follow. */
export function titleValuesAt(title: Title, time: number, heard: Heard): TitleValues {
  const values: Record<string, Value> = { ...title.values };
  for (const name of keysOf(title.tracks)) {
    const track = title.tracks[name];
    if (track) values[name] = trackValue(TITLE_PARAMETERS[name].kind, track, time, title, () => 0);
  }
  return applyDrivers(values as TitleValues, TITLE_PARAMETERS, title, time, heard);
}

function titlesOf({ layer, time }: Running, share: number, heard: Heard): ShownTitle[] {
  return layer.titles.flatMap((title) => {
    const age = time - title.t + 1e-9;
    if (age < 0 || age >= title.duration) return [];
    const values = titleValuesAt(title, age, heard);
    const presence = title.fade > 0 ? smoothstep(clamp(Math.min(age, title.duration - age) / title.fade, 0, 1)) : 1;
    const opacity = values.opacity * presence * share;
    return opacity > 0 && values.size > 0 ? [{ ...title.content, ...values, opacity }] : [];
  });
}

export function compositionAt(timeline: Timeline, time: number): Composition {
  const { shown, leaving, through } = strandsAt(timeline, time);
  const entering = layersAt(shown, time);
  const left = leaving ? layersAt(leaving.strand, time) : [];
  const heard = heardAt(timeline, time);
  const titled = (running: Running, share: number): ShownTitle[] => titlesOf(running, share, heard);
  const isIn = (layers: readonly Running[], { layer, time }: Running): boolean =>
    layers.some((other) => other.layer.titles === layer.titles && other.time === time);
  // A shot's titles come and go with it. Those of the layers round it stay.
  const share = leaving ? smoothstep(leaving.progress) : 1 - (through?.amount ?? 0);
  const titles = [
    ...left.flatMap((running) => (isIn(entering, running) ? [] : titled(running, 1 - share))),
    ...entering.toReversed().flatMap((running) => {
      const stays = running === entering[0] || isIn(left, running);
      return titled(running, stays ? 1 : share);
    }),
  ];
  return {
    strand: shown,
    time,
    scene: fadedThrough(shotSceneAt(shown, time), through),
    leaving: leaving && { ...leaving, time, scene: shotSceneAt(leaving.strand, time) },
    titles,
  };
}
