import { PARAMETERS, type ParameterName, type Scene } from "../scene/parameters.ts";
import { type Timeline, withHeld } from "../timeline/model/timeline.ts";

/** Parameter values that the user holds over a timeline's tracks and drivers. */
export class Overrides {
  readonly #onChange: (values: Partial<Scene>) => void;
  #values: Partial<Scene> = {};

  constructor(onChange: (values: Partial<Scene>) => void) {
    this.#onChange = onChange;
  }

  /** A new object after each change, so identity tells whether anything has changed. */
  get values(): Partial<Scene> {
    return this.#values;
  }

  hold(values: Partial<Scene>): void {
    this.#set({ ...this.#values, ...values });
  }

  /** Gives the named parameters back to the timeline; by default, all of them. */
  release(names: readonly string[] = Object.keys(this.#values)): void {
    if (!names.some((name) => name in this.#values)) return;
    this.#set(Object.fromEntries(Object.entries(this.#values).filter(([name]) => !names.includes(name))));
  }

  #set(values: Partial<Scene>): void {
    this.#values = values;
    this.#onChange(values);
  }
}

/** A timeline with overrides applied. */
export interface OverriddenTimeline {
  readonly source: Timeline;
  readonly values: Partial<Scene>;
  /** The source with every override, which is what is drawn. */
  readonly drawn: Timeline;
  /** The source with only the overrides that affect a dive's zoom plan. Zoom images outlive a change of the others. */
  readonly planned: Timeline;
}

const SHADING_GROUPS = ["Colour", "Trails", "Lens", "Grade", "Screen"];
/** These parameters decide what the field holds, though their group is a shading group. */
const SHAPE_THE_FIELD = ["coloring", "depthContrast"];

function shapingValues(values: Partial<Scene>): Partial<Scene> {
  const shapes = (name: string): boolean =>
    SHAPE_THE_FIELD.includes(name) || !SHADING_GROUPS.includes(PARAMETERS[name as ParameterName]?.group);
  return Object.fromEntries(Object.entries(values).filter(([name]) => shapes(name)));
}

const isSame = (a: Partial<Scene>, b: Partial<Scene>): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/**
 * Applies overrides to a timeline. Each resulting timeline is the same object as in `before` while its own overrides
 * are unchanged, because zoom plans are cached by a timeline's identity.
 */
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
