// A kernel is the fragment shader that iterates the formula. This module picks its files and defines for a scene.

import { type Families, highestPower } from "../../expression/family.ts";
import { formulaOf } from "../../expression/formula.ts";
import { planeOf } from "../../expression/plane.ts";
import { isWarped } from "../../features/warps.ts";
import type { Size } from "../../math/geometry.ts";
import { BLA_UNIT, isConformal, texelsPerBlaStep } from "../../orbit/bla.ts";
import { type ReferenceRequest, TABLE_WIDTH } from "../../orbit/reference.ts";
import { coloringsOf } from "../../scene/features.ts";
import { sharersOf } from "../../scene/field-groups.ts";
import { converges, sumsTangents } from "../../scene/fractal.ts";
import type { Scene } from "../../scene/parameters.ts";
import { hasPlane } from "../../scene/placement.ts";
import { deepFamily, type Numbers } from "../../scene/precision.ts";
import { forEachMacro } from "../../shader/macros.ts";
import type { Defines, Shader } from "../../shader/source.ts";
import { projectionDefines } from "../projection.ts";
import { referenceRequest } from "./deep-uniforms.ts";
import { attachmentCount, type FieldUse, fieldContents, fieldLayout, type Lanes } from "./field.ts";
import { formulaStateOf } from "./formula-state.ts";
import { degreeDefines, familyDefines, unrollingDefines } from "./hybrid-defines.ts";
import {
  type ActiveStatistic,
  accumulatorsOf,
  allow,
  slopeNamesOf,
  statisticDefines,
  statisticSource,
  stepCostOf,
  summarisedByBla,
} from "./statistics.ts";

/** The steps between two escape tests in the fast loop of glsl/iterate/loops.glsl. */
export const BATCH_STEPS = 13;
/** Pixels along a side of a block that shares one deep orbit. */
export const BLOCK_SIDE = 6;
/** In batches a pixel runs its last few steps twice, which does not pay for a step that costs more than this. */
const MAX_BATCHED_STEP_COST = 8;
/** A step that costs more than this is not unrolled, which would only make it slow to compile. */
const MAX_UNROLLED_STEP_COST = 60;
/** Iterating z′ beside z multiplies the cost of a step by about this. */
const TANGENT_COST = 2.5;
/** Past this bailout, c is too small a part of the last z to leave a seam in a picture's distances. */
const SEAMLESS_BAILOUT = 32;
/** Offsets under 2 to this power leave the deep kernel's float loop, since a BLA step is then likely to be valid. */
const TINY_EXPONENT = { floats: -40, doubles: -44 };

export interface Kernel {
  /** The number of channels that it writes for a finished pixel. */
  readonly channels: number;
  /** The number of channels that it writes for a pixel whose orbit may go on in another draw. */
  readonly savedChannels: number;
  /** Gives the request for its reference orbit. Only a kernel that iterates by perturbation has this, and it has one lane. */
  readonly deepRequest: (() => ReferenceRequest) | undefined;
  /** The work of one step, where a step of z² + c is 1. */
  readonly stepCost: number;
  /** A draw of a plain kernel must begin at a multiple of this many steps, since a hybrid's turns may be unrolled. */
  readonly roundSteps: number;
  /** A chunked kernel can save its orbits and resume them, so that no single draw runs long. */
  shader(lanes: Lanes, isChunked: boolean): Shader;
}

/**
 * Kernels that approximate. "to-map" ends its orbits by a lookup in a Julia map. "blocks" follows one orbit for each block of
 * a deep view's pixels, and "from-blocks" finishes each of those pixels in plain floats.
 */
export type KernelVariant = "to-map" | "blocks" | "from-blocks";

/** Whether a colouring shows anything of an orbit that never escapes, which must then be followed until it repeats. */
export function shadesInterior(scene: Scene): boolean {
  return sharersOf(scene)
    .flatMap(coloringsOf)
    .some(({ glsl }) => glsl.interior);
}

/** Whether the known geometry of z² + c may be used to tell that a point is inside, without following its orbit. */
export function knowsInterior(scene: Scene, use: FieldUse): boolean {
  const { family } = formulaOf(scene.formula);
  const isQuadratic = family?.power === 2 && !family.folds && !family.conjugates;
  return isQuadratic && scene.escape === "radius" && !(use === "picture" && shadesInterior(scene));
}

/**
 * Whether a scene's escaped z is large enough to need no blend with the z before it, and small enough to square in a
 * float. See SHORT_ESCAPE in glsl/iterate/field.glsl.
 */
export function hasShortEscape(scene: Scene): boolean {
  const { families, plainDegree } = formulaOf(scene.formula);
  if (!families || !plainDegree || scene.escape !== "radius") return false;
  return scene.bailout >= SEAMLESS_BAILOUT && scene.bailout ** highestPower(families) <= 1e18;
}

/** The defines of glsl/deep/. */
function deepDefines(families: Families, statistics: readonly ActiveStatistic[], numbers: Numbers): Defines {
  return {
    ...familyDefines(families),
    CONFORMAL: isConformal(families),
    TINY_EXPONENT: TINY_EXPONENT[numbers],
    TABLE_WIDTH,
    TABLE_SHIFT: Math.log2(TABLE_WIDTH),
    USES_BLA: allow(statistics, "bla"),
    BLA_UNIT,
    BLA_SHIFT: Math.log2(BLA_UNIT),
    TEXELS_PER_BLA_STEP: texelsPerBlaStep(families, summarisedByBla(statistics).length),
  };
}

/** An orbit that is saved between two draws begins with its count and its z. */
const FIRST_OPTIONAL_CHANNEL = 3;

/**
 * Gives each part of `Orbit` its channels in a saved orbit. A part that has a width is defined as its first channel. See
 * glsl/iterate/orbit.glsl.
 */
function orbitLayout(
  widths: Readonly<Record<string, number | false>>,
  accumulators: readonly (readonly [string, number])[],
): { channels: number; defines: Defines } {
  const defines: Record<string, number> = {};
  let channels = FIRST_OPTIONAL_CHANNEL;
  for (const [name, width] of Object.entries(widths)) {
    if (!width) continue;
    defines[name] = channels;
    channels += width;
  }
  const rows = accumulators.map(([name, initial], index) => [name, initial.toExponential(), channels + index]);
  return { channels: channels + rows.length, defines: { ...defines, ...forEachMacro("FOR_EACH_ACCUMULATOR", rows) } };
}

/** A block's z, z′, z″/z′ and count fill two attachments, and each accumulator has one more. See glsl/deep/store-block.glsl. */
function blockLayout(accumulators: readonly string[]): { channels: number; defines: Defines } {
  const rows = accumulators.map((name, index) => [name, ...slopeNamesOf(name), 2 + index]);
  const attachments = 2 + rows.length;
  return {
    channels: 4 * attachments,
    defines: {
      BLOCK_SIDE: BLOCK_SIDE.toFixed(1),
      BLOCK_ATTACHMENTS: attachments,
      ...forEachMacro("FOR_EACH_BLOCK_ACCUMULATOR", rows),
    },
  };
}

/** The cheapest kernel that is right for a picture of this size. Its defines say what is on, and hold no scene's values. */
export function kernelFor(scene: Scene, size: Size, use: FieldUse, numbers: Numbers, variant?: KernelVariant): Kernel {
  const families = variant === "from-blocks" ? undefined : deepFamily(scene, size, numbers);
  const formula = formulaOf(scene.formula);
  const { distance, statistics } = fieldContents(scene, use);
  const field = fieldLayout(scene, use);
  const iteratesBlocks = variant === "blocks";
  const measuresPixels = distance !== undefined || statistics.some(({ statistic }) => statistic.needsTangent);
  const hasTangent = sumsTangents(scene) || variant === "to-map" || iteratesBlocks || measuresPixels;
  const hasSkewTangent = measuresPixels && !formula.isAnalytic;
  const state = formulaStateOf(scene, hasSkewTangent ? ["Dx", "Dy"] : hasTangent ? ["Dx"] : []);

  const accumulators = accumulatorsOf(statistics);
  const names = accumulators.map(([name]) => name);
  const slopes = iteratesBlocks ? names.flatMap(slopeNamesOf).map((name) => [name, 0] as const) : [];
  const blocks = iteratesBlocks || variant === "from-blocks" ? blockLayout(names) : undefined;
  const orbit = orbitLayout(
    {
      TANGENT: hasTangent && 2,
      SKEW_TANGENT: hasSkewTangent && 2,
      TANGENT_SUM: sumsTangents(scene) && 2,
      CURVATURE: iteratesBlocks && 2,
      PERTURBED: families !== undefined && (families.length > 1 ? 11 : 9),
    },
    [...accumulators, ...slopes, ...state.members.map((name) => [name, 0] as const)],
  );

  // A perturbed orbit, a pixel that goes on from one, and an orbit after a slow step may stand at any turn of a hybrid.
  const hasSlowSteps = statistics.some(({ statistic }) => statistic.slowStep);
  const unrolling = families || variant || hasSlowSteps ? undefined : unrollingDefines(formula);
  const stepCost =
    (unrolling ? formula.meanTurnCost : formula.cost) * (hasTangent ? TANGENT_COST : 1) + stepCostOf(statistics);
  const sharesOrbit = variant === "to-map" && allow(statistics, "sharedOrbit");
  const defines = {
    ...(families && deepDefines(families, statistics, numbers)),
    ...field.defines,
    ...orbit.defines,
    ...state.defines,
    ...blocks?.defines,
    ...statisticDefines(statistics),
    // The kernel of blocks writes no field, so it need not estimate distances.
    ...(iteratesBlocks && { DISTANCE: false, OUTWARD: false }),
    ...projectionDefines(scene),
    GROUND: "groundMap" in scene,
    PLANE: hasPlane(scene),
    WARPS: isWarped(scene),
    JULIA: scene.mode === "julia",
    TANGENT_LEADS: scene.escape === "derivative-lead",
    PLAIN_DEGREE: formula.plainDegree !== undefined && !sumsTangents(scene),
    ...(!sumsTangents(scene) && degreeDefines(formula)),
    SHORT_ESCAPE: use === "picture" && hasShortEscape(scene),
    SHARES_ORBIT: sharesOrbit,
    JULIA_MAP: variant === "to-map",
    FROM_BLOCKS: variant === "from-blocks",
    // What is left of an orbit after its shared part is too short for batches, and so are most orbits that converge.
    BATCHES: stepCost <= MAX_BATCHED_STEP_COST && !sharesOrbit && !converges(scene),
    BATCH_STEPS: BATCH_STEPS.toFixed(1),
    ...unrolling,
    COMMITS_OFTEN: stepCost > 2,
    LONG_FORMULA: stepCost > MAX_UNROLLED_STEP_COST,
    ESCAPE_IS_FINAL: formula.families !== undefined && scene.escape === "radius",
    MOVES_ANCHOR: !sumsTangents(scene) && !(scene.mode === "julia" && knowsInterior(scene, use)),
  };

  const channels = iteratesBlocks && blocks ? blocks.channels : field.channels.length;
  const savedChannels = Math.max(orbit.channels, channels);
  const plainFile = variant === "from-blocks" ? "iterate/from-blocks.glsl" : "iterate/main.glsl";
  return {
    channels,
    savedChannels,
    deepRequest: families && (() => referenceRequest(scene, size, families, statistics, numbers)),
    stepCost,
    roundSteps: unrolling ? formula.turns.length : 1,
    shader: (lanes, isChunked) => ({
      files: [families ? "deep/main.glsl" : plainFile],
      defines: {
        ...defines,
        LANES: lanes,
        CHUNKED: isChunked,
        OUTPUT_ATTACHMENTS: attachmentCount(isChunked ? savedChannels : channels, lanes),
      },
      formula: formula.glsl,
      ...(hasPlane(scene) && { plane: planeOf(scene.plane).glsl }),
      ...statisticSource(statistics),
    }),
  };
}
