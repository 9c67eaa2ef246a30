// A strand is a timeline cut down to one shot, which then runs on past its turn. Two of them make a transition.
import { hexOfOklab, mixTriples, oklabOf } from "../math/color.ts";
import { smoothstep } from "../math/scalar.ts";
import type { Scene } from "../scene/parameters.ts";
import { footageAt, footagesAt, shotIndexAt, wrap } from "./layers.ts";
import type { Footage, Layer, Timeline } from "./timeline.ts";

export interface Leaving<L extends Layer = Timeline> {
  readonly strand: L;
  readonly type: "crossfade" | "wipe";
  /** From 0 to 1, as the other comes in. */
  readonly progress: number;
}

export interface Strands<L extends Layer = Timeline> {
  readonly shown: L;
  readonly leaving?: Leaving<L> | undefined;
  /** In a fade through a colour, which shows one shot at a time. */
  readonly through?: { readonly color: string; readonly amount: number } | undefined;
}

/** By shot and by the strand of its footage. A strand is the same object each time, since plans are kept by it. */
const known = new WeakMap<Layer, Map<string, WeakMap<Layer, Layer>>>();

/** Index −1 is what shows before the first shot: in a loop that starts with a shot, the last. */
function shotBefore({ shots, loop, duration }: Layer, index: number): Layer["shots"][number] | undefined {
  const last = shots.at(-1);
  if (index >= 0) return shots[index];
  return loop && last && shots[0]?.t === 0 ? { ...last, t: last.t - duration } : undefined;
}

function strandsOfShot<L extends Layer>(layer: L, index: number, time: number): Strands<L> {
  const shot = shotBefore(layer, index);
  const byShot = known.get(layer) ?? new Map<string, WeakMap<Layer, Layer>>();
  known.set(layer, byShot);
  const strand = (file: Footage | undefined, inner: Layer): L => {
    const place = `${index} ${file === shot?.footage}`;
    const byFootage = byShot.get(place) ?? new WeakMap<Layer, Layer>();
    const footage = file && { ...file, layer: inner };
    const shots = shot
      ? [{ ...shot, footage, second: undefined, transition: { ...shot.transition, type: "cut", duration: 0 } }]
      : [];
    const made = (byFootage.get(inner) ?? { ...layer, shots }) as L;
    byShot.set(place, byFootage.set(inner, made));
    return made;
  };
  const { front, back, share = 1 } = shot ? footagesAt(shot, time) : {};
  if (!shot || !front) return { shown: strand(undefined, layer) };
  const inside = (file: Footage): Strands<Layer> => strandsAt(file.layer, footageAt(shot, file, time).time);
  const { shown, leaving, through } = inside(front);
  if (back)
    return {
      shown: strand(front, shown),
      leaving: { strand: strand(back, inside(back).shown), type: "crossfade", progress: share },
    };
  return {
    shown: strand(front, shown),
    leaving: leaving && { ...leaving, strand: strand(front, leaving.strand) },
    through,
  };
}

/** At most two shots show at once: a transition hides those inside the shots that it joins. */
export function strandsAt<L extends Layer>(layer: L, unwrapped: number): Strands<L> {
  if (layer.shots.length === 0) return { shown: layer };
  const time = wrap(unwrapped, layer);
  const index = shotIndexAt(layer, time);
  const shot = layer.shots[index];
  const entering = strandsOfShot(layer, index, time);
  if (!shot || shot.transition.type === "cut" || time >= shot.t + shot.transition.duration) return entering;
  const { type, duration, color } = shot.transition;
  const before = strandsOfShot(layer, index - 1, time).shown;
  const progress = Math.max(time - shot.t, 0) / duration;
  if (type !== "fade") return { shown: entering.shown, leaving: { strand: before, type, progress } };
  const amount = smoothstep(1 - Math.abs(2 * progress - 1));
  return { shown: progress < 0.5 ? before : entering.shown, through: { color, amount } };
}

/** On top of whatever fade the scene has of its own. */
export function fadedThrough(scene: Scene, through: Strands["through"]): Scene {
  if (!through?.amount) return scene;
  const fade = 1 - (1 - scene.fade) * (1 - through.amount);
  const mixed = mixTriples(oklabOf(scene.fadeColor), oklabOf(through.color), through.amount / fade);
  return { ...scene, fade, fadeColor: scene.fade === 0 ? through.color : hexOfOklab(mixed) };
}
