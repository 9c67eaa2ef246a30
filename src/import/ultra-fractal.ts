// Ultra Fractal's gradients (.ugr).
import { Failure } from "../base/failure.ts";
import { mix, modulo } from "../math/scalar.ts";
import { parseBracedEntries, parsePairs } from "./braces.ts";
import { hexOf, type ImportEntry, type ImportResult, readNumber, warnIgnored } from "./common.ts";

/** A gradient's control points have indices from 0 to 399. */
const POSITIONS = 400;

function readGradient(body: string, warn: (message: string) => void): ImportResult {
  const [gradient = ""] = body.split(/opacity:|alpha:/i);
  const points = new Map<number, number[]>();
  const ignored: string[] = [];
  let index: number | undefined;
  for (const [name, value] of parsePairs(gradient).map(([key, text]) => [key.toLowerCase(), text] as const)) {
    if (name === "index") index = modulo(Math.round(readNumber(value, "index")), POSITIONS);
    if ((name === "rotation" && readNumber(value, name) !== 0) || (name === "smooth" && value === "yes"))
      ignored.push(name);
    if (name !== "color") continue;
    if (index === undefined) throw new Failure("A color has no index before it.");
    const packed = readNumber(value, "color", 0, 2 ** 32);
    points.set(
      index,
      [0, 8, 16].map((bits) => (packed >> bits) & 255),
    );
    index = undefined;
  }
  const sorted = [...points].sort(([a], [b]) => a - b);
  const first = sorted[0];
  const last = sorted.at(-1);
  if (!first || !last) throw new Failure("It has no colours.");
  warnIgnored(ignored, warn);
  // The gradient is cyclic, so both ends get the colour interpolated between the last control point and the first.
  const amount = (POSITIONS - last[0]) / (POSITIONS - last[0] + first[0]);
  const end = last[1].map((level, channel) => mix(level, first[1][channel] ?? 0, amount));
  const stops = [...new Map([[0, end], ...sorted, [POSITIONS, end]])].map(([position, levels]) => ({
    at: position / POSITIONS,
    color: hexOf(levels),
  }));
  return { scene: { palette: stops } };
}

export function readUgr(text: string): ImportEntry[] {
  return parseBracedEntries(text)
    .filter(({ name }) => name !== "comment")
    .map(({ name, body }) => ({ name, read: (warn) => readGradient(body, warn) }));
}
