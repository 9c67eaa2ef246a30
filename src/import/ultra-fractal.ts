// Ultra Fractal's gradients (.ugr).
import { Failure } from "../base/failure.ts";
import { mix, modulo } from "../math/scalar.ts";
import { bracedEntries, settingsIn } from "./braces.ts";
import { hexOf, type ImportEntry, type ImportResult, numberIn, warnOfUnused } from "./common.ts";

const PLACES = 400;

function readGradient(body: string, warn: (message: string) => void): ImportResult {
  const [gradient = ""] = body.split(/opacity:|alpha:/i);
  const points = new Map<number, number[]>();
  const unused = [] as string[];
  let index: number | undefined;
  for (const [name, value] of settingsIn(gradient).map(([key, text]) => [key.toLowerCase(), text] as const)) {
    if (name === "index") index = modulo(Math.round(numberIn(value, "index")), PLACES);
    if ((name === "rotation" && numberIn(value, name) !== 0) || (name === "smooth" && value === "yes"))
      unused.push(name);
    if (name !== "color") continue;
    if (index === undefined) throw new Failure("A color has no index before it.");
    const packed = numberIn(value, "color", 0, 2 ** 32);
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
  warnOfUnused(unused, warn);
  // It goes round, so both ends have the colour that lies between its last point and its first.
  const share = (PLACES - last[0]) / (PLACES - last[0] + first[0]);
  const end = last[1].map((level, channel) => mix(level, first[1][channel] ?? 0, share));
  const stops = [...new Map([[0, end], ...sorted, [PLACES, end]])].map(([place, levels]) => ({
    at: place / PLACES,
    color: hexOf(levels),
  }));
  return { scene: { palette: stops } };
}

export function readUgr(text: string): ImportEntry[] {
  return bracedEntries(text)
    .filter(({ name }) => name !== "comment")
    .map(({ name, body }) => ({ name, read: (warn) => readGradient(body, warn) }));
}
