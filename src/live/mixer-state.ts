import { modulo } from "../math/scalar.ts";
import type { SourceFrame } from "../player/frame-source.ts";
import { applyOverrides, type OverriddenTimeline } from "../player/overrides.ts";
import { DEFAULT_SCENE, type Scene } from "../scene/parameters.ts";
import { compositionAt } from "../timeline/evaluate/composition.ts";
import type { AudioSignals } from "../timeline/evaluate/drivers.ts";
import { TRANSITION_DEFAULTS } from "../timeline/format/shot-schema.ts";
import { MAX_SECONDS } from "../timeline/model/time.ts";
import { type Footage, type Shot, stillOf, type Timeline, type Track } from "../timeline/model/timeline.ts";

export interface DeckState {
  readonly file: string;
  /** Seconds, not wrapped at the timeline's ends. */
  readonly playhead: number;
  /** Timeline seconds per real second. */
  readonly rate: number;
}

/**
 * Everything that decides one frame of a performance, as plain JSON. The picture, a take and a follower page are all
 * made from these states. With no deck, the frame is black.
 */
export interface MixerState {
  readonly decks: readonly DeckState[];
  /** The crossfader, from 0 for the first deck to 1 for the second. */
  readonly mix: number;
  /** Parameter values that override both decks. */
  readonly held: Partial<Scene>;
  readonly signals: AudioSignals;
  /** A count that changes whenever a playhead jumps. */
  readonly seekCount: number;
}

export const BLACK: Partial<Scene> = { fade: 1, iterations: 1 };

const constantTrack = (value: number): Track<number> => [{ t: 0, value, ease: "step" }];

const overriddenTimelines = new WeakMap<Timeline, OverriddenTimeline>();

function overridden(timeline: Timeline, held: Partial<Scene>): OverriddenTimeline {
  const result = applyOverrides(timeline, held, overriddenTimelines.get(timeline));
  overriddenTimelines.set(timeline, result);
  return result;
}

/**
 * The frame for a mixer state, or undefined if one of its timelines is not loaded. The state is evaluated as the shot
 * that a take would record for it, so the picture and the take agree. `seconds` only animates the grain.
 */
export function frameOf(
  { decks, mix, held, signals }: MixerState,
  timelineOf: (file: string) => Timeline | undefined,
  seconds: number,
): SourceFrame | undefined {
  const loaded = decks.flatMap((deck) => {
    const timeline = timelineOf(deck.file);
    return timeline ? [{ ...deck, timeline }] : [];
  });
  if (loaded.length < decks.length) return undefined;
  // The shot is evaluated at this time, with each playhead keyed a second before and after it, for motion blur.
  const shotTime = 1 + (seconds % (MAX_SECONDS / 2));
  const [footage, second] = loaded.map(({ file, playhead, rate, timeline }): Footage => {
    const keys = [-1, 0, 1].map((after) => ({
      t: shotTime + after,
      value: playhead + after * rate,
      ease: "linear" as const,
    }));
    return { file, from: 0, speed: 1, playhead: keys, scope: overridden(timeline, held).drawn };
  });
  const still = { ...stillOf(DEFAULT_SCENE), duration: MAX_SECONDS, fps: 60 };
  const shot: Shot = {
    ...still,
    t: 0,
    transition: TRANSITION_DEFAULTS,
    scene: footage ? {} : BLACK,
    footage,
    second,
    mix: constantTrack(mix),
  };
  const signalTracks = Object.fromEntries(Object.entries(signals).map(([name, value]) => [name, constantTrack(value)]));

  // The playhead tells the renderer which zoom images to draw ahead, so it leaves out the overrides that only recolour.
  const [front, back] = (mix > 0.5 ? loaded.toReversed() : loaded).map(({ timeline, playhead, rate }) => ({
    timeline: overridden(timeline, held).planned,
    time: modulo(playhead, timeline.duration),
    rate,
    loops: true,
  }));
  const beneath = back && back.rate > 0 && mix % 1 > 0 ? [back] : undefined;
  return {
    composition: compositionAt({ ...still, shots: [shot], signals: signalTracks }, shotTime),
    playhead: front && front.rate > 0 ? { ...front, beneath } : undefined,
  };
}
