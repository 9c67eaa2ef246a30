import type { Family } from "../../expression/family.ts";
import { formulaOf } from "../../expression/formula.ts";
import type { Size } from "../../math/geometry.ts";
import { STRIPE_MEMORY } from "../../orbit/marks.ts";
import { type ReferenceRequest, TABLE_WIDTH } from "../../orbit/reference.ts";
import { isConformal, SKIP_UNIT, texelsPerSkip } from "../../orbit/skips.ts";
import type { Scene } from "../../scene/parameters.ts";
import { deepFamily, type Numbers } from "../../scene/precision.ts";
import type { Defines, Shader } from "../shader/source.ts";
import { referenceRequest } from "./deep-uniforms.ts";
import { attachmentCount, fieldLayout, type Lanes, type Layout, layOut, type Reading } from "./field.ts";
import { stripeCost, stripeDegree } from "./stripes.ts";
import { isWarped } from "./warps.ts";

/** Steps between two tests in glsl/iterate/loops.glsl. */
export const BLOCK_STEPS = 13;
/** Pixels along a side of a block that shares one deep orbit. */
export const BLOCK_SIDE = 6;
/** A pixel runs its last few steps twice, which a dearer step does not win back. */
const DEAREST_BLOCK_STEP = 8;
/** A dearer step is not written out several times in its loop: that would only make it slow to compile. */
const DEAREST_UNROLLED_STEP = 60;

/** The program that iterates a scene. It depends on which things are on, and on no value. */
export interface Kernel {
  readonly field: Layout;
  /** There if it iterates by perturbation, which has one lane. */
  readonly deepRequest: (() => ReferenceRequest) | undefined;
  /** What a pixel needs between two draws. */
  readonly savedChannels: number;
  /** About how many times the work of z² + c a step is. */
  readonly stepCost: number;
  shader(lanes: Lanes, chunked: boolean): Shader;
}

/** Whether the picture shows anything of an orbit that never escapes, so that it must be followed until it repeats. */
function shadesInterior(scene: Scene, reading: Reading): boolean {
  return reading === "picture" && scene.interiorShading > 0;
}

/** Whether what is known of z² + c can tell that a point is inside without following its orbit. */
export function knowsInterior(scene: Scene, reading: Reading): boolean {
  const { family } = formulaOf(scene.formula);
  const isQuadratic = family?.power === 2 && !family.folds && !family.conjugates;
  return isQuadratic && scene.escape === "radius" && !shadesInterior(scene, reading);
}

/** Offsets under 2 to this power leave the fast loop, since a skip is then likely to hold. */
const TINY_EXPONENT = { floats: -40, doubles: -44 };

function deepDefines(family: Family, hasMarks: boolean, numbers: Numbers): Defines {
  const bits = [...family.power.toString(2).slice(1)];
  return {
    POWER: family.power,
    POWER_CHAIN: bits.map((bit) => (bit === "1" ? "DOUBLE_POWER RAISE_POWER" : "DOUBLE_POWER")).join(" "),
    FOLDS: family.folds,
    CONJUGATES: family.conjugates,
    CONFORMAL: isConformal(family),
    TINY_EXPONENT: TINY_EXPONENT[numbers],
    TABLE_WIDTH,
    TABLE_SHIFT: Math.log2(TABLE_WIDTH),
    SKIP_UNIT,
    SKIP_SHIFT: Math.log2(SKIP_UNIT),
    TEXELS_PER_SKIP: texelsPerSkip(family, hasMarks),
  };
}

/** Past this bailout, c is too small a part of the last z to leave a seam in a picture's distances. */
const SEAMLESS_BAILOUT = 32;

/** See SHORT_ESCAPE in glsl/iterate/field.glsl. */
export function hasShortEscape({ formula, bailout, escape: test }: Scene): boolean {
  const { family, plainDegree } = formulaOf(formula);
  if (!family || !plainDegree || test !== "radius") return false;
  return bailout >= SEAMLESS_BAILOUT && bailout ** family.power <= 1e18;
}

/**
 * Kernels that take a short cut. "to-map" ends its orbits in a Julia map. "blocks" follows one orbit for a block of a deep
 * view's pixels, and "from-blocks" finishes each of those in plain floats.
 */
export type ShortCut = "to-map" | "blocks" | "from-blocks";

/** The cheapest kernel that is right for a picture of this size. */
export function kernelFor(scene: Scene, size: Size, reading: Reading, numbers: Numbers, shortCut?: ShortCut): Kernel {
  const family = shortCut === "from-blocks" ? undefined : deepFamily(scene, size, numbers);
  const isOfBlocks = shortCut === "blocks";
  const formula = formulaOf(scene.formula);
  const looks = fieldLayout(scene, reading);
  const has = (part: string): boolean => part in looks.defines;
  // See glsl/deep/store-block.glsl.
  const blockAttachments = has("STRIPE") ? 3 : 2;
  const field = isOfBlocks ? { channels: 4 * blockAttachments, defines: {} } : looks;
  const sums = scene.escape !== "radius";
  const state = layOut(3, {
    TANGENT: (sums || shortCut === "to-map" || isOfBlocks || has("DISTANCE")) && 2,
    SKEW_TANGENT: has("DISTANCE") && !formula.isAnalytic && 2,
    TANGENT_SUM: sums && 2,
    CURVATURE: isOfBlocks && 2,
    STRIPE_SLOPE: isOfBlocks && has("STRIPE") && 2,
    TRAP_MARK: has("TRAP") && 1,
    STRIPE_MARK: has("STRIPE") && 1,
    NEAREST_MARK: has("INNER") && 5,
    TRACK: family !== undefined && 9,
  });
  const stepCost =
    formula.cost * ("TANGENT" in state.defines ? 2.5 : 1) + (has("STRIPE") ? stripeCost(scene.stripeDensity) : 0);
  const hasMarks = has("TRAP") || has("STRIPE") || has("INNER");
  // A trap's thin lines need each sample's own orbit. What is left after a shared orbit is too short for blocks.
  const sharesOrbit = shortCut === "to-map" && !has("TRAP");
  const defines = {
    ...(family && deepDefines(family, hasMarks, numbers)),
    STRIPE_MEMORY,
    STRIPE_DEGREE: has("STRIPE") ? stripeDegree(scene.stripeDensity) : 0,
    ...field.defines,
    ...state.defines,
    ...(has("TRAP") && { [`${scene.trapShape.toUpperCase()}_TRAP`]: true }),
    WARPS: isWarped(scene),
    JULIA: scene.mode === "julia",
    TANGENT_LEADS: scene.escape === "derivative-lead",
    PLAIN_DEGREE: formula.plainDegree !== undefined && !sums,
    SHORT_ESCAPE: reading === "picture" && hasShortEscape(scene),
    SHARES_ORBIT: sharesOrbit,
    JULIA_MAP: shortCut === "to-map",
    FROM_BLOCKS: shortCut === "from-blocks",
    BLOCK_SIDE: BLOCK_SIDE.toFixed(1),
    BLOCK_ATTACHMENTS: blockAttachments,
    BLOCKS: stepCost <= DEAREST_BLOCK_STEP && !sharesOrbit,
    KEEPS_OFTEN: stepCost > 2,
    LONG_FORMULA: stepCost > DEAREST_UNROLLED_STEP,
    BLOCK_STEPS: BLOCK_STEPS.toFixed(1),
    ONE_WAY: formula.family !== undefined && !sums,
    SEEKS_CYCLES: !sums && !(scene.mode === "julia" && knowsInterior(scene, reading)),
  };
  return {
    field,
    deepRequest: family && (() => referenceRequest(scene, size, family, hasMarks, numbers)),
    savedChannels: Math.max(state.channels, field.channels),
    stepCost,
    shader(lanes, chunked) {
      const OUTPUT_ATTACHMENTS = attachmentCount(chunked ? this.savedChannels : field.channels, lanes);
      return {
        files: [family ? "deep/main.glsl" : `iterate/${shortCut === "from-blocks" ? "from-blocks" : "main"}.glsl`],
        defines: { ...defines, LANES: lanes, CHUNKED: chunked, OUTPUT_ATTACHMENTS },
        formula: formula.glsl,
      };
    },
  };
}
