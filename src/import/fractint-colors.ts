// Fractint's palettes: colour maps (.map), and the `colors=` of a parameter file.
import { splitLines } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { quote } from "../base/wording.ts";
import { mix } from "../math/scalar.ts";
import { cyclicPalette, hexOf, type ImportEntry, readLevel } from "./common.ts";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
const MAX_COLORS = 4095;

/** A colour is three characters of six bits each or, since Iterated Dynamics, `#` and six hex digits. */
function levelsOf(token: string): number[] {
  if (/^#[\da-f]{6}$/i.test(token)) return [1, 3, 5].map((at) => Number.parseInt(token.slice(at, at + 2), 16));
  return [...token].map((digit) => (DIGITS.indexOf(digit) * 255) / 63);
}

/** Decodes `colors=`, in which `<n>` stands for n interpolated colours. */
export function decodeColors(encoded: string): string[] {
  const colors: number[][] = [];
  let interpolated = 0;
  for (const [token, count] of encoded.matchAll(/<(\d+)>|#.{0,6}|.{1,3}/g)) {
    const levels = levelsOf(token);
    const last = colors.at(-1);
    if (count ? !last : levels.length < 3 || levels.some((level) => level < 0))
      throw new Failure(`colors has ${quote(token)}, which is not a colour.`);
    if (colors.length + Number(count ?? 0) >= MAX_COLORS)
      throw new Failure(`colors has more than ${MAX_COLORS} colours.`);
    for (let step = 1; !count && step <= interpolated + 1; step++)
      colors.push(levels.map((level, channel) => mix(last?.[channel] ?? level, level, step / (interpolated + 1))));
    interpolated = Number(count ?? 0);
  }
  return colors.map(hexOf);
}

/** Reads a colour map: a line of red, green and blue for each colour. */
export function readMap(text: string): ImportEntry[] {
  // DOS ended its files with Ctrl-Z.
  const lines = splitLines(text.replaceAll("\u001a", ""));
  const used = [...lines.entries()].filter(([, line]) => !/^\s*([;#]|$)/.test(line));
  if (used.length === 0 || used.length > MAX_COLORS)
    throw new Failure(`It must have from 1 to ${MAX_COLORS} colours, and has ${used.length}.`);
  const colors = used.map(([index, line]) => {
    const levels = line.trim().split(/[\s;]+/, 3);
    if (levels.length < 3)
      throw new Failure(`Line ${index + 1} must begin with red, green and blue, with spaces between.`);
    return hexOf(levels.map((level) => readLevel(level, `Each colour on line ${index + 1}`)));
  });
  return [{ name: "", read: () => ({ scene: { palette: cyclicPalette(colors) } }) }];
}
