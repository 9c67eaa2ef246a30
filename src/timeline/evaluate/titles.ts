import { keysOf } from "../../base/lists.ts";
import { clamp, smoothstep } from "../../math/scalar.ts";
import { type ShownTitle, TITLE_PARAMETERS, type TitleValues } from "../../scene/title.ts";
import type { Value } from "../../values/kinds.ts";
import { isJoin, type PictureTree } from "../model/picture-tree.ts";
import type { Timeline, Title } from "../model/timeline.ts";
import { type AudioSignals, applyDrivers } from "./drivers.ts";
import { trackValue } from "./interpolate.ts";
import { type ActiveScope, scopesAt } from "./scopes.ts";
import type { VisibleShots } from "./shot-timelines.ts";

/** A title's values at a time on its own clock. The audio signals are those of the timeline's time. */
export function titleValuesAt(title: Title, time: number, signals: AudioSignals): TitleValues {
  const values: Record<string, Value> = { ...title.values };
  for (const name of keysOf(title.tracks)) {
    const track = title.tracks[name];
    if (track) values[name] = trackValue(TITLE_PARAMETERS[name].kind, track, time, title, () => 0);
  }
  return applyDrivers(values as TitleValues, TITLE_PARAMETERS, title, time, signals);
}

/** A scope whose titles show, with the factor by which transitions fade them. */
interface FadedScope extends ActiveScope {
  readonly opacity: number;
}

const faded = (scope: FadedScope, factor: number): FadedScope => ({ ...scope, opacity: scope.opacity * factor });

/** Back to front. A shot's titles come and go with the shot, while those of a scope round both sides of a join stay. */
function fadedScopes(shotTimelines: PictureTree<Timeline>, time: number): FadedScope[] {
  if (!isJoin(shotTimelines))
    return scopesAt(shotTimelines, time)
      .map((scope) => ({ ...scope, opacity: 1 }))
      .reverse();
  const under = fadedScopes(shotTimelines.under, time);
  const over = fadedScopes(shotTimelines.over, time);
  const share = smoothstep(shotTimelines.blend.progress);
  const isAmong = (scopes: readonly ActiveScope[], { scope, time }: ActiveScope): boolean =>
    scopes.some((other) => other.scope.titles === scope.titles && other.time === time);
  const outgoing = under.filter((scope) => !isAmong(over, scope)).reverse();
  return [
    ...outgoing.map((scope) => faded(scope, 1 - share)),
    ...over.map((scope) => (isAmong(under, scope) ? scope : faded(scope, share))),
  ];
}

function titlesOf(active: FadedScope, signals: AudioSignals): ShownTitle[] {
  return active.scope.titles.flatMap((title) => {
    // The offset keeps rounding from hiding a title in the frame on which it begins.
    const age = active.time - title.t + 1e-9;
    if (age < 0 || age >= title.duration) return [];
    const values = titleValuesAt(title, age, signals);
    const ownFade = title.fade > 0 ? smoothstep(clamp(Math.min(age, title.duration - age) / title.fade, 0, 1)) : 1;
    const opacity = values.opacity * ownFade * active.opacity;
    return opacity > 0 && values.size > 0 ? [{ ...title.content, ...values, opacity }] : [];
  });
}

/** The titles that show at a time, from back to front. */
export function titlesAt(
  { shotTimelines, fadeThrough }: VisibleShots,
  time: number,
  signals: AudioSignals,
): ShownTitle[] {
  const scopes = fadedScopes(shotTimelines, time);
  // The last scope is the timeline itself, whose titles stay through a fade between its shots.
  const outermost = scopes.at(-1);
  const visibility = 1 - (fadeThrough?.amount ?? 0);
  return scopes.flatMap((scope) => titlesOf(scope === outermost ? scope : faded(scope, visibility), signals));
}
