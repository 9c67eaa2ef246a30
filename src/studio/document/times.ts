import { formatTime, parseTime } from "../../timeline/model/time.ts";
import type { Draft, Time } from "./draft.ts";

export interface Tempo {
  readonly bpm?: number | undefined;
  readonly beatOffset: number;
}

/** Seconds within which two times count as the same. Times are written to four decimals. */
export const TIME_TOLERANCE = 5e-4;

/** A number in a file may be in quotes. */
const numberOf = (written: unknown): number => Number(String(written).replaceAll("\u2212", "-"));

export function tempoOf({ bpm, beatOffset = 0 }: Draft): Tempo {
  return { bpm: bpm === undefined ? undefined : numberOf(bpm), beatOffset: numberOf(beatOffset) };
}

/** The tempo for a duration, and for the times inside a shot or a title, which have no beat offset. */
export const withoutOffset = ({ bpm }: Tempo): Tempo => ({ bpm, beatOffset: 0 });

export function secondsOf(time: Time | undefined, { bpm, beatOffset }: Tempo): number {
  return typeof time === "string" ? parseTime(time, bpm, beatOffset) : (time ?? 0);
}

/** Rounds down to four decimals, so that a cut which is put on a frame does not fall just after that frame. */
const roundDown = (value: number): number => Math.floor(value * 1e4 + 1e-3) / 1e4;

/** Writes a time in the format of the time `like`, so that a file in beats stays in beats. */
export function formatLike(seconds: number, like: Time | undefined, { bpm, beatOffset }: Tempo): Time {
  const plain = roundDown(Math.max(seconds, 0));
  if (typeof like !== "string") return plain;
  if (like.includes(":")) return formatTime(plain, 4).replace(/\.?0+$/, "");
  if (!/b\s*$/i.test(like)) return `${plain}${/s\s*$/i.test(like) ? "s" : ""}`;
  const beats = roundDown(((seconds - beatOffset) * (bpm ?? 0)) / 60);
  return bpm && beats >= 0 ? `${beats}b` : plain;
}

/**
 * Converts a time that the user has typed to its JSON form: a number if it is plain seconds, and otherwise a string.
 */
export function typedTime(text: string): Time {
  return /^\s*[\d.]+\s*$/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text.trim();
}
