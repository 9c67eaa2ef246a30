import { log10 } from "../math/exact.ts";
import type { Size } from "../math/geometry.ts";
import { fieldGroupsOf } from "./field-groups.ts";
import { converges } from "./fractal.ts";
import { imageTrapOf } from "./image-trap.ts";
import type { Scene } from "./parameters.ts";
import { type Numbers, precisionWarning } from "./precision.ts";

/** log₁₀ of the zoom. */
const DEEP_FOR_IMAGE_TRAP = 6;

function fieldWarning(scene: Scene, size: Size, numbers: Numbers): string | undefined {
  if (/newton/i.test(scene.formula) && !converges(scene))
    return `Newton's method settles on roots and does not escape, so it draws next to nothing. Set "escape" to "converge".`;
  if (imageTrapOf(scene)?.trapFade === 0 && log10(scene.zoom) > DEEP_FOR_IMAGE_TRAP)
    return 'At this depth one copy of the trap\'s image may cover the whole picture. Set "trapFade" to 1 to see past it.';
  return precisionWarning(scene, size, numbers);
}

/** Why a scene or one of its layers is unlikely to draw what its author meant, if it is. */
export function sceneWarning(scene: Scene, size: Size, numbers: Numbers): string | undefined {
  return fieldGroupsOf(scene)
    .map((group) => fieldWarning(group, size, numbers))
    .find((warning) => warning !== undefined);
}
