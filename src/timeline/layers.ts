import { lastAtOrBefore } from "../base/lists.ts";
import { modulo } from "../math/scalar.ts";
import type { Span } from "./stretch.ts";
import type { Layer, Shot, Timeline } from "./timeline.ts";

/** A layer, and the time on its own clock. */
export interface Running {
  readonly layer: Layer;
  readonly time: number;
  /** Its seconds in one of the timeline's. */
  readonly rate: number;
}

/** A frame's time is a quotient and a shot's a product, so the frame that is on a cut may be a hair short of it. */
const ON_THE_CUT = 1e-9;

/** The end itself is not wrapped, so that a key placed there is hit. */
export function wrap(time: number, { duration, loop }: Span): number {
  return loop && (time < 0 || time > duration) ? modulo(time, duration) : time;
}

/** Of the last shot to have started, or −1. */
export function shotIndexAt({ shots }: Layer, time: number): number {
  return lastAtOrBefore(shots, time + ON_THE_CUT, ({ t }) => t);
}

export function footageTime({ t, footage }: Shot, time: number): number {
  return (footage?.from ?? 0) + Math.max(time - t, 0) * (footage?.speed ?? 1);
}

/** The layers that make the picture at a time, each overriding those before it. */
export function layersAt(layer: Layer, unwrapped: number, rate = 1): Running[] {
  const time = wrap(unwrapped, layer);
  const shot = layer.shots[shotIndexAt(layer, time)];
  if (!shot) return [{ layer, time, rate }];
  const { footage } = shot;
  return [
    { layer, time, rate },
    ...(footage ? layersAt(footage.layer, footageTime(shot, time), rate * footage.speed) : []),
    { layer: shot, time: Math.max(time - shot.t, 0), rate },
  ];
}

export function allLayers(layer: Layer): Layer[] {
  return [layer, ...layer.shots.flatMap((shot) => [shot, ...(shot.footage ? allLayers(shot.footage.layer) : [])])];
}

function overlaid(under: Timeline, over: Layer): Timeline {
  const inherited = Object.entries(under.tracks).filter(([name]) => !(name in over.scene));
  return {
    ...under,
    loop: false,
    scene: { ...under.scene, ...over.scene },
    tracks: { ...Object.fromEntries(inherited), ...over.tracks },
    drivers: { ...under.drivers, ...over.drivers },
  };
}

/** For each shot, a timeline without shots that reaches the same values, though not at the same times. */
export function flattened(timeline: Timeline): Timeline[] {
  const bare = { ...timeline, shots: [] };
  const shots = timeline.shots.flatMap((shot) => {
    const layer = shot.footage?.layer;
    const under = layer ? flattened({ ...overlaid(bare, layer), shots: layer.shots }) : [bare];
    return under.map((each) => overlaid(each, shot));
  });
  const [first] = timeline.shots;
  return first?.t === 0 && first.transition.type === "cut" ? shots : [bare, ...shots];
}
