import { aberration } from "./aberration.ts";
import { bloom } from "./bloom.ts";
import { contrast } from "./contrast.ts";
import { exposure } from "./exposure.ts";
import { fade } from "./fade.ts";
import { flash } from "./flash.ts";
import { grain } from "./grain.ts";
import { letterbox } from "./letterbox.ts";
import { saturation } from "./saturation.ts";
import { scanlines } from "./scanlines.ts";
import { vignette } from "./vignette.ts";

/** Every effect. Those of one stage are applied in this order. */
export const EFFECT_LIST = [
  aberration,
  exposure,
  bloom,
  contrast,
  saturation,
  flash,
  vignette,
  scanlines,
  grain,
  fade,
  letterbox,
] as const;
