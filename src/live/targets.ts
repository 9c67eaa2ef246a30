// Control targets: the things that a MIDI control, an OSC message, a key or a widget can move.
import { keysOf } from "../base/lists.ts";
import { hexOfOklab, oklabOf } from "../math/color.ts";
import { type ExactPoint, timesPowerOfTen } from "../math/exact.ts";
import type { Vector } from "../math/geometry.ts";
import { clamp, modulo } from "../math/scalar.ts";
import type { Player } from "../player/player.ts";
import { PARAMETERS, type ParameterName, type Scene } from "../scene/parameters.ts";
import { plottedValues } from "../scene/plotted-values.ts";
import { FORMULA_PRESETS, PRESETS, type PresetName, presetOf, switchToPreset } from "../scene/presets.ts";
import { checkValues } from "../timeline/format/parse-value.ts";
import { LOG_ZOOM_RANGE, MAX_ITERATIONS, type Value } from "../values/kinds.ts";
import { NAMED_PALETTES } from "../values/named-palettes.ts";
import { NAMED_PLANES } from "../values/named-planes.ts";

export type ControlTarget =
  | {
      readonly type: "knob";
      readonly range: Vector;
      readonly isStepped?: boolean;
      get(): number;
      set(value: number): void;
    }
  | { readonly type: "switch"; get(): boolean; set(isOn: boolean): void }
  | { readonly type: "button"; press(): void };

/** The part of a player through which parameters are read and overridden. */
export type ParameterHolder = Pick<Player, "scene" | "held" | "hold" | "release">;

/** Presses a button or toggles a switch, as a key or a click does. */
export function press(target: ControlTarget): void {
  if (target.type === "button") target.press();
  if (target.type === "switch") target.set(!target.get());
}

/** A knob that selects from a list, by index. */
function optionKnob(
  options: readonly string[],
  current: () => unknown,
  choose: (option: string) => void,
): ControlTarget {
  return {
    type: "knob",
    range: [0, options.length - 1],
    isStepped: true,
    get: () => Math.max(options.indexOf(String(current())), 0),
    set: (index) => choose(options[clamp(Math.round(index), 0, options.length - 1)] ?? ""),
  };
}

/**
 * The control for a parameter. `path` is the parameter's name, with `/re` or `/im` after it for a point. A zoom's knob
 * sets its logarithm, and a colour's knob sets its hue.
 */
export function parameterTarget(path: string, player: ParameterHolder): ControlTarget {
  const [name = "", axis] = path.split("/");
  const hold = (value: unknown): void => player.hold(checkValues({ [name]: value }));
  const scene = (): Scene => ({ ...player.scene, ...player.held });
  const current = (): Value => scene()[name as ParameterName];
  if (name === "preset") {
    const choose = (preset: string): void => player.hold(switchToPreset(scene(), preset as PresetName));
    return optionKnob(keysOf(PRESETS), () => presetOf(scene()), choose);
  }
  if (name === "formula")
    return optionKnob(FORMULA_PRESETS, () => FORMULA_PRESETS.find((each) => PRESETS[each].formula === current()), hold);
  const { kind } = PARAMETERS[name as ParameterName];
  const part = axis === "im" ? 1 : 0;
  const knob = (range: Vector, valueAt: (position: number) => unknown): ControlTarget => ({
    type: "knob",
    range,
    get: () => plottedValues(kind, current())[part] || 0,
    set: (position) => hold(valueAt(position)),
  });
  switch (kind.type) {
    case "boolean":
      return { type: "switch", get: () => current() === true, set: hold };
    case "choice":
      return optionKnob(kind.options, current, hold);
    case "plane":
      return optionKnob(Object.values(NAMED_PLANES), current, hold);
    case "palette":
      return optionKnob(keysOf(NAMED_PALETTES), current, hold);
    case "number":
      return knob(kind.slider ?? [kind.min, Math.min(kind.max, 1000)], (position) =>
        clamp(position, kind.min, kind.max),
      );
    case "iterations":
      return knob([10, 1000], (position) => clamp(Math.round(position), 1, MAX_ITERATIONS));
    case "zoom":
      return knob([0, 3], (position) => timesPowerOfTen(1, clamp(position, ...LOG_ZOOM_RANGE)));
    case "color": {
      const hueOf = ([, a, b] = oklabOf(String(current()))): number => modulo((Math.atan2(b, a) * 180) / Math.PI, 360);
      const colorOf = (hue: number): string =>
        hexOfOklab([0.7, 0.12 * Math.cos((hue * Math.PI) / 180), 0.12 * Math.sin((hue * Math.PI) / 180)]);
      return { type: "knob", range: [0, 360], get: () => hueOf(), set: (hue) => hold(colorOf(hue)) };
    }
    default:
      return knob([-1.5, 1.5], (position) => (current() as ExactPoint).with(part, position));
  }
}
