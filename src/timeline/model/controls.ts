// The names by which MIDI and OSC address parameters and actions in a live set.
import { PARAMETER_NAMES, PARAMETERS } from "../../scene/parameters.ts";

export const MAX_PADS = 64;
const DECK_NAMES = ["a", "b"] as const;

/** Actions that take the number of a pad, as in `launch/3`. */
export const PAD_ACTIONS = ["launch", "cue", "a/launch", "b/launch"] as const;

export const ACTIONS = [
  ...(["crossfader", "autofade", "blackout", "freeze", "release", "limiter", "take"] as const),
  ...(["bpm", "tap", "resync", "halve", "double", "nudge/back", "nudge/on"] as const),
  ...DECK_NAMES.flatMap((deck) => [`${deck}/speed`, `${deck}/reverse`, `${deck}/hold`] as const),
];
export type Action = (typeof ACTIONS)[number];

const PADS = Array.from({ length: MAX_PADS }, (_, index) => index + 1);

/** Everything that a controller can be mapped to. A knob sets one number, so a point has a target for each part. */
export const CONTROL_TARGETS: readonly string[] = [
  ...PARAMETER_NAMES.filter((name) => PARAMETERS[name].kind.type !== "image").flatMap((name) =>
    ["point", "center"].includes(PARAMETERS[name].kind.type) ? [`${name}/re`, `${name}/im`] : [name],
  ),
  "preset",
  ...ACTIONS,
  ...PAD_ACTIONS.flatMap((action) => PADS.map((pad) => `${action}/${pad}`)),
];

/** An OSC message, with the `/escapement/` prefix removed from its address. */
export interface RemoteMessage {
  readonly name: string;
  readonly values: readonly (number | string | boolean)[];
}
