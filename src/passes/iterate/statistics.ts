// Connects the colourings' orbit statistics to the kernels. glsl/iterate/accumulate.glsl is the GLSL side.

import type { OrbitStatistic } from "../../features/colorings/orbit-statistic.ts";
import { glslFileOf } from "../../features/feature.ts";
import { type SceneColoring, statisticOwnersOf } from "../../scene/features.ts";
import { sharersOf } from "../../scene/field-groups.ts";
import { colorsInteriorByFormula } from "../../scene/fractal.ts";
import type { Scene } from "../../scene/parameters.ts";
import { callsMacro, forEachMacro } from "../../shader/macros.ts";
import { nameInCopy, type Renaming } from "../../shader/renaming.ts";
import type { Defines, Shader } from "../../shader/source.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { statisticInCopy } from "./statistic-copies.ts";

/** An orbit statistic that a scene needs, with its settings for that scene. */
export interface ActiveStatistic {
  readonly coloring: SceneColoring;
  readonly statistic: OrbitStatistic<Scene, unknown>;
  readonly settings: unknown;
  /** Whether it needs the very last z of an orbit that never escapes, which no optimisation keeps. */
  readonly needsEveryStep: boolean;
  /** The pictures that read it, by their index among those that share the field. */
  readonly readers: number[];
  /** 0, unless the field has the same statistic under other settings already. Then it is the index of its first reader. */
  readonly copy: number;
}

/** The statistics that a scene reads, and those that its layers read from the same field. */
export function statisticsOf(scene: Scene): ActiveStatistic[] {
  const active: ActiveStatistic[] = [];
  for (const [reader, picture] of sharersOf(scene).entries())
    for (const coloring of statisticOwnersOf(picture)) {
      if (!coloring.statistic) continue;
      const settings = coloring.statistic.settings?.(picture);
      const rivals = active.filter((other) => other.coloring === coloring);
      const same = rivals.find((other) => JSON.stringify(other.settings) === JSON.stringify(settings));
      same?.readers.push(reader);
      if (same) continue;
      const copy = rivals.length > 0 ? reader : 0;
      const statistic = statisticInCopy(coloring.statistic, copy);
      const needsEveryStep = coloring.name === "formulaColor" && colorsInteriorByFormula(scene);
      active.push({ coloring, statistic, settings, needsEveryStep, readers: [reader], copy });
    }
  return active;
}

/** Whether an optimisation leaves every one of these statistics right. */
export function allow(
  statistics: readonly ActiveStatistic[],
  optimisation: "pointSymmetry" | "juliaMap" | "sharedOrbit" | "blocks" | "bla",
): boolean {
  const concernsOnlyAccumulators = optimisation !== "pointSymmetry" && optimisation !== "juliaMap";
  return statistics.every(
    ({ statistic, settings, needsEveryStep }) =>
      !needsEveryStep &&
      (statistic.optimisations?.[optimisation] ||
        (optimisation === "bla" && statistic.optimisations?.ignoresBlaSteps?.(settings)) ||
        (concernsOnlyAccumulators && !statistic.accumulators)),
  );
}

/** The statistics that have a texel in each entry of the BLA table, in the order of their texels. */
export function summarisedByBla(statistics: readonly ActiveStatistic[]): ActiveStatistic[] {
  return statistics.filter(({ statistic }) => statistic.optimisations?.bla);
}

/** The work that statistics add to a step, where a step of z² + c is 1. */
export function stepCostOf(statistics: readonly ActiveStatistic[]): number {
  return statistics.reduce((sum, { statistic, settings }) => sum + (statistic.stepCost?.(settings) ?? 0), 0);
}

export function statisticUniforms(statistics: readonly ActiveStatistic[]): Uniforms {
  return Object.assign({}, ...statistics.map(({ statistic, settings }) => statistic.uniforms?.(settings)));
}

/** The names that the members of `Orbit` and `FieldSample` have in some copies of statistics, by their original names. */
export function membersInCopies(statistics: readonly ActiveStatistic[]): Renaming["members"] {
  const renamed = statistics.flatMap(({ coloring: { statistic }, copy }) => {
    const accumulators = Object.keys(statistic?.accumulators ?? {});
    const members = [...Object.keys(statistic?.channels ?? {}), ...accumulators, ...accumulators.flatMap(slopeNamesOf)];
    return copy > 0 ? members.map((name) => [name, nameInCopy(name, copy)]) : [];
  });
  return Object.fromEntries(renamed);
}

/** The statistics' files, for a kernel's shader. */
export function statisticSource(statistics: readonly ActiveStatistic[]): Pick<Shader, "lists" | "statisticCopies"> {
  const fileOf = ({ coloring }: ActiveStatistic): string => glslFileOf("colorings", coloring);
  const switches = statistics.flatMap(({ coloring, settings }) =>
    Object.keys(coloring.statistic?.defines?.(settings) ?? {}),
  );
  const statisticCopies = statistics
    .filter(({ copy }) => copy > 0)
    .map((each) => ({ file: fileOf(each), copy: each.copy, switches, members: membersInCopies([each]) }));
  const lists = { statistics: statistics.filter(({ copy }) => copy === 0).map(fileOf) };
  return { lists, ...(statisticCopies.length > 0 && { statisticCopies }) };
}

/** Each accumulator's name and first value. */
export function accumulatorsOf(statistics: readonly ActiveStatistic[]): [name: string, initial: number][] {
  return statistics.flatMap(({ statistic }) => Object.entries(statistic.accumulators ?? {}));
}

/** The names of the two accumulators that hold another accumulator's slope across a block of pixels. */
export const slopeNamesOf = (accumulator: string): string[] => [`${accumulator}SlopeRe`, `${accumulator}SlopeIm`];

/** The statistics' own defines, and the macros through which a kernel calls their functions. */
export function statisticDefines(active: readonly ActiveStatistic[]): Defines {
  const statistics = active.map(({ statistic }) => statistic);
  const functions = (pick: (statistic: OrbitStatistic<Scene, unknown>) => string | true | undefined) =>
    statistics.map(pick).filter((name) => typeof name === "string");
  const slowStep = statistics.find((statistic) => statistic.slowStep)?.slowStep;
  const summaries = summarisedByBla(active).map(({ statistic }, texel) => [
    statistic.optimisations?.bla?.glsl ?? "",
    texel,
  ]);
  return {
    ...Object.assign({}, ...active.map(({ statistic, settings }) => statistic.defines?.(settings))),
    ...(slowStep && { SLOW_STEP_IS_DUE: slowStep.isDue, TAKE_SLOW_STEP: slowStep.take }),
    ...callsMacro(
      "ADD_FIRST_Z",
      "point, z, log2PerPixel",
      functions(({ glsl }) => glsl.firstZ),
    ),
    STATISTICS_READ_TANGENTS: statistics.some(({ needsTangent }) => needsTangent),
    ...callsMacro(
      "START_STATISTICS",
      "orbit, log2PerPixel",
      functions(({ glsl }) => glsl.start),
    ),
    ...callsMacro(
      "ACCUMULATE",
      "orbit",
      functions(({ glsl }) => glsl.accumulate),
    ),
    ...callsMacro(
      "ACCUMULATE_TINY",
      "orbit, mantissa, log2Unit",
      functions(({ glsl }) => glsl.accumulateTiny),
    ),
    ...callsMacro(
      "ACCUMULATE_SLOPES",
      "orbit, relativeTangent",
      functions(({ optimisations }) => optimisations?.blocks),
    ),
    ...callsMacro(
      "FINISH_STATISTICS",
      "point, end",
      functions(({ glsl }) => glsl.finish),
    ),
    ...callsMacro(
      "LOOK_UP_STATISTICS",
      "rest, orbit, steps, restSteps",
      functions(({ optimisations }) => optimisations?.juliaMap),
    ),
    ...forEachMacro("FOR_EACH_BLA_SUMMARY", summaries),
  };
}
