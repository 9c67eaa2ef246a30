import { keysOf } from "../base/lists.ts";
import { OPTIONAL_FEATURES } from "../passes/driven-features.ts";
import { PARAMETERS, type ParameterName } from "../scene/parameters.ts";
import { FORMULA_PRESETS, PRESETS } from "../scene/presets.ts";
import { checkValues } from "../timeline/format/parse-value.ts";
import type { Mapping } from "../timeline/format/set.ts";
import { type Timeline, withHeld } from "../timeline/model/timeline.ts";
import { NAMED_PLANES } from "../values/named-planes.ts";

/** Values of a control target that between them reach every shader variant which the target can select. */
function variantValuesOf(name: string): readonly unknown[] {
  if (name === "preset") return keysOf(PRESETS);
  if (name === "formula") return FORMULA_PRESETS;
  if (name === "plane") return keysOf(NAMED_PLANES);
  const { kind, initial } = PARAMETERS[name as ParameterName] ?? {};
  if (kind?.type === "choice") return kind.options;
  // A number that is 0 by default may turn shader code on when it is not 0, as a feature's own amount always does.
  const isSwitch = OPTIONAL_FEATURES.some((feature) => feature.name === name);
  return kind?.type === "number" && (initial === 0 || isSwitch) ? [0, 0.5] : [];
}

/** The timelines whose shaders a set needs: the bank, and the bank as each mapped control alone can change it. */
export function warmUpTimelinesOf(bank: readonly Timeline[], mappings: readonly Mapping[]): Timeline[] {
  const changes = [...new Set(mappings.map(({ target }) => target))].flatMap((name) =>
    variantValuesOf(name).map((value) => checkValues({ [name]: value })),
  );
  return [{}, ...changes].flatMap((held) => bank.map((timeline) => withHeld(timeline, held)));
}
