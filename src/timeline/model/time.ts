import { Failure } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";

export const MAX_SECONDS = 1_000_000;
export const TIME_FORMS = 'seconds (7.5), clock time ("1:23.5") or beats ("32b")';

const AMOUNT = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*([bs]?)$/i;
const CLOCK = /^(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]?\d(?:\.\d+)?)$/;

function secondsOf(time: string, bpm: number | undefined, beatOffset: number): number | undefined {
  const clock = CLOCK.exec(time);
  if (clock) return Number(clock[1] ?? 0) * 3600 + Number(clock[2]) * 60 + Number(clock[3]);
  const amount = AMOUNT.exec(time);
  if (!amount) return undefined;
  const value = Number(`${amount[1]}${amount[2] ?? ""}`);
  if (amount[3]?.toLowerCase() !== "b") return value;
  if (bpm === undefined)
    throw new Failure(`${quote(time)} is in beats, but the timeline has no "bpm". Add one, or give seconds.`);
  return beatOffset + (value * 60) / bpm;
}

/** Parses any of TIME_FORMS into seconds, or throws a Failure. Beat 0 is at `beatOffset` seconds. */
export function parseTime(time: number | string, bpm: number | undefined, beatOffset = 0): number {
  const text = String(time).trim();
  if (/^[-\u2212]/.test(text)) throw new Failure(`A time cannot be negative, but this one is ${quote(time)}.`);
  const seconds = text.length > 64 ? undefined : secondsOf(text, bpm, beatOffset);
  if (seconds === undefined)
    throw new Failure(
      `${quote(time)} is not a time. Give ${TIME_FORMS}${/\d,\d/.test(text) ? ", with a point and not a decimal comma" : ""}.`,
    );
  if (seconds > MAX_SECONDS) throw new Failure(`${quote(time)} is past the longest time, ${MAX_SECONDS} seconds.`);
  return seconds;
}

/** Formats seconds as `1:23.5`, truncated to the given number of decimals. */
export function formatTime(seconds: number, decimals = 0): string {
  const truncated = Math.floor(seconds * 10 ** decimals + 1e-6) / 10 ** decimals;
  const minutes = Math.floor(truncated / 60);
  const rest = (truncated - minutes * 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0");
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}
