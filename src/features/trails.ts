// Trails are video feedback through a delay line: a frame shows, under its own picture, the frame of a fixed time before,
// faded and moved. The delay is not one frame, so the echoes are the same at any frame rate, and each is resampled only
// once for each delay of its age.
import { number } from "../values/kinds.ts";
import { parameter, type ValuesOf } from "../values/parameter.ts";

export const TRAILS_PARAMETERS = {
  trails: parameter("Trails", number(0, 4, [0, 4]), 0, "Video feedback: the seconds in which an echo fades to 1/256."),
  trailsZoom: parameter("Trails", number(0.01, 100, [0.25, 4]), 1, "The factor by which an echo grows in a second."),
  trailsTurn: parameter(
    "Trails",
    number(-4320, 4320, [-180, 180]),
    0,
    "Degrees by which an echo turns anticlockwise in a second.",
  ),
  trailsHue: parameter(
    "Trails",
    number(-4320, 4320, [-720, 720]),
    0,
    "Degrees by which an echo's hue turns in a second.",
  ),
} as const;

export type TrailsValues = ValuesOf<typeof TRAILS_PARAMETERS>;

/** The seconds from one echo to the next. That is a whole number of frames at 24 and at 60 a second. */
export const ECHO_DELAY = 1 / 12;

/** Shorter trails have faded before their first echo. */
export const hasTrails = ({ trails }: TrailsValues): boolean => trails > ECHO_DELAY;

/** The share of an echo's life that one delay uses up. */
export const agingOf = ({ trails }: TrailsValues): number => ECHO_DELAY / trails;
