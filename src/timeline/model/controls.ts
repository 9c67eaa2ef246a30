// The names by which MIDI and OSC reach things.
import { PARAMETER_NAMES, PARAMETERS } from "../../scene/parameters.ts";

export const MAX_PADS = 64;
const DECK_NAMES = ["a", "b"] as const;

/** Each takes the number of a pad. */
export const PAD_ACTIONS = ["launch", "cue", "a/launch", "b/launch"] as const;

export const ACTIONS = [
  ...(["crossfader", "autofade", "blackout", "freeze", "release", "limiter", "take"] as const),
  ...(["bpm", "tap", "resync", "halve", "double", "nudge/back", "nudge/on"] as const),
  ...DECK_NAMES.flatMap((deck) => [`${deck}/speed`, `${deck}/reverse`, `${deck}/hold`] as const),
];
export type Action = (typeof ACTIONS)[number];

const PADS = Array.from({ length: MAX_PADS }, (_, index) => index + 1);

/** A knob turns one number, so a point is two targets. */
export const CONTROL_TARGETS: readonly string[] = [
  ...PARAMETER_NAMES.flatMap((name) =>
    ["point", "center"].includes(PARAMETERS[name].kind.type) ? [`${name}/re`, `${name}/im`] : [name],
  ),
  "preset",
  ...ACTIONS,
  ...PAD_ACTIONS.flatMap((action) => PADS.map((pad) => `${action}/${pad}`)),
];

/** An OSC message, without the start of its address. */
export interface RemoteMessage {
  readonly name: string;
  readonly values: readonly (number | string | boolean)[];
}
