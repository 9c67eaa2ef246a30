import { PARAMETERS, type ParameterName, type Scene } from "../scene/parameters.ts";
import { type Timeline, withHeld } from "../timeline/model/timeline.ts";

/** A timeline with some parameters taken over by hand. */
export interface OverriddenTimeline {
  readonly source: Timeline;
  readonly values: Partial<Scene>;
  /** With all of the values. */
  readonly drawn: Timeline;
  /** With only those that a dive's plan depends on. Zoom images outlive a change of any other. */
  readonly planned: Timeline;
}

const SHADING_GROUPS = ["Colour", "Lens", "Grade", "Screen"];
/** These two decide what a field holds, though they are listed with the colours. */
const SHAPE_THE_FIELD = ["coloring", "depthContrast"];

function shapingValues(values: Partial<Scene>): Partial<Scene> {
  const shapes = (name: string): boolean =>
    SHAPE_THE_FIELD.includes(name) || !SHADING_GROUPS.includes(PARAMETERS[name as ParameterName]?.group);
  return Object.fromEntries(Object.entries(values).filter(([name]) => shapes(name)));
}

const isSame = (a: Partial<Scene>, b: Partial<Scene>): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Each timeline is the same object as `before` for as long as its values are, since plans are kept by it. */
export function applyOverrides(
  source: Timeline,
  values: Partial<Scene>,
  before?: OverriddenTimeline,
): OverriddenTimeline {
  const reusable = before?.source === source ? before : undefined;
  if (reusable && isSame(reusable.values, values)) return { ...reusable, values };
  const shaping = shapingValues(values);
  const planned =
    reusable && isSame(shapingValues(reusable.values), shaping) ? reusable.planned : withHeld(source, shaping);
  return { source, values, drawn: withHeld(source, values), planned };
}
