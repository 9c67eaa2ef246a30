import { keysOf } from "../base/lists.ts";
import { PARAMETERS, type ParameterName } from "../scene/parameters.ts";
import { PRESETS } from "../scene/presets.ts";
import { checkValues } from "../timeline/format/parse-value.ts";
import type { Mapping } from "../timeline/format/set.ts";
import { type Timeline, withHeld } from "../timeline/model/timeline.ts";

/** Values among which are all that could need another program. */
function variantValuesOf(name: string): readonly unknown[] {
  if (name === "formula" || name === "preset") return keysOf(PRESETS);
  const { kind, initial } = PARAMETERS[name as ParameterName] ?? {};
  if (kind?.type === "choice") return kind.options;
  return kind?.type === "number" && (initial === 0 || name === "contrast") ? [0, 0.5] : [];
}

/** The bank, and the bank as each mapped control alone can change it. */
export function warmUpTimelinesOf(bank: readonly Timeline[], mappings: readonly Mapping[]): Timeline[] {
  const changes = [...new Set(mappings.map(({ target }) => target))].flatMap((name) =>
    variantValuesOf(name).map((value) => checkValues({ [name]: value })),
  );
  return [{}, ...changes].flatMap((held) => bank.map((timeline) => withHeld(timeline, held)));
}
