// Layers that share a field may read one statistic under different settings, as with two traps. The kernel then has a copy of
// that statistic's code, accumulators and channels for each, under other names.
import type { OrbitStatistic } from "../../features/colorings/orbit-statistic.ts";
import { keysInCopy, nameInCopy } from "../../shader/renaming.ts";

/** The descriptor of a copy of a statistic. Copy 0 is the original. */
export function statisticInCopy<Values>(
  statistic: OrbitStatistic<Values, unknown>,
  copy: number,
): OrbitStatistic<Values, unknown> {
  if (copy === 0) return statistic;
  const { channels, accumulators, glsl, optimisations = {} } = statistic;
  /** Every text in these tables is the name of a GLSL function. */
  const withFunctionsRenamed = <Table extends object>(table: Table): Table =>
    Object.fromEntries(
      Object.entries(table).map(([role, value]) => [role, typeof value === "string" ? nameInCopy(value, copy) : value]),
    ) as Table;
  return {
    ...statistic,
    channels: keysInCopy(channels, copy),
    ...(accumulators && { accumulators: keysInCopy(accumulators, copy) }),
    glsl: withFunctionsRenamed(glsl),
    uniforms: (settings) => keysInCopy(statistic.uniforms?.(settings) ?? {}, copy),
    defines: (settings) => keysInCopy(statistic.defines?.(settings) ?? {}, copy),
    optimisations: {
      ...withFunctionsRenamed(optimisations),
      ...(optimisations.bla && { bla: withFunctionsRenamed(optimisations.bla) }),
    },
  };
}
