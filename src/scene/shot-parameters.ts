import { number } from "../values/kinds.ts";
import type { Parameter } from "../values/parameter.ts";
import { PARAMETERS } from "./parameters.ts";

const SECONDS = number(-1e9, 1e9);

/** What can be keyed in a shot that shows files, besides its scene. */
export const FOOTAGE_PARAMETERS = {
  playhead: {
    kind: SECONDS,
    initial: 0,
    help: "The time in the shot's file, in seconds. It goes round past either end.",
  },
  secondPlayhead: { kind: SECONDS, initial: 0, help: "The time in the shot's second file, in seconds." },
  mix: { kind: number(0, 1, [0, 1]), initial: 0.5, help: "The crossfader: 0 shows the file, and 1 the second." },
} as const satisfies Record<string, Parameter>;

export type FootageValues = Record<keyof typeof FOOTAGE_PARAMETERS, number>;

export const SHOT_PARAMETERS = { ...PARAMETERS, ...FOOTAGE_PARAMETERS };
