// The palette and the colouring of an XaoS position.
import { Failure } from "../base/failure.ts";
import { itemAt } from "../base/lists.ts";
import { modulo } from "../math/scalar.ts";
import type { Scene } from "../scene/parameters.ts";
import { cyclicPalette, hexOf, readNumber } from "./common.ts";
import { textOf } from "./template.ts";
import { type OrbitValues, SMOOTH, type XaosColoring, xaosColoring } from "./xaos-coloring.ts";
import { type Commands, numberOf, valuesOf } from "./xaos-commands.ts";
import { colorAt, DEFAULT_PALETTE, randomPalette, type XaosPalette } from "./xaos-palette.ts";

/** Escapement's baked palette resolves about this many key colours. Higher indices repeat them. */
const MAX_KEYS = 340;
/** XaoS blends in sRGB and Escapement in OKLab, so colours are added between the keys, up to about this many in all. */
const MAX_COLORS = 680;
const MAX_COLORS_PER_KEY = 8;

function readPalette(commands: Commands): { palette: XaosPalette; shift: number } {
  const shift = numberOf(commands, "shiftpalette");
  if (!commands.has("palette"))
    return {
      palette: DEFAULT_PALETTE,
      shift: shift + readNumber(commands.get("defaultpalette") || 0, "defaultpalette"),
    };
  const [algorithm = 0, seed = 0, ownShift = 0] = valuesOf(commands, "palette", "1 0 0").map((value) =>
    readNumber(value, "palette", -(2 ** 31), 2 ** 32),
  );
  if (![1, 2, 3].includes(algorithm)) throw new Failure(`(palette …) must begin with 1, 2 or 3, not ${algorithm}.`);
  return { palette: randomPalette(algorithm, seed), shift: shift + ownShift };
}

/** The part of XaoS's palette that these colourings use. An index is at the position `(index + offset)/length` in it. */
function paletteWindow(palette: XaosPalette, shift: number, colorings: readonly XaosColoring[]) {
  const { spacing } = palette;
  const ends = colorings.flatMap(({ range }) => range.map((index) => (index + 1 + shift) / spacing));
  const firstKey = Math.floor(Math.min(...ends));
  const repeatsEarly = palette === DEFAULT_PALETTE && firstKey >= 0;
  const keys = repeatsEarly ? palette.keys.length : Math.min(Math.floor(Math.max(...ends)) + 2 - firstKey, MAX_KEYS);
  const perKey = Math.min(Math.floor(MAX_COLORS / keys), MAX_COLORS_PER_KEY);
  const colors = Array.from({ length: keys * perKey }, (_, place) => {
    const entry = (firstKey + place / perKey) * spacing;
    // Index 0 is entry 1, and the way there leads from the first key colour.
    return hexOf(entry === 0 ? itemAt(palette.keys, 0) : colorAt(palette, entry));
  });
  return { colors: cyclicPalette(colors), offset: 1 + shift - firstKey * spacing, length: keys * spacing };
}

export interface Counting {
  readonly values: OrbitValues;
  readonly iterations: number;
  /** Escapement's count minus XaoS's, if the two differ by a constant. */
  readonly lead: number | undefined;
  readonly lacksSmoothing: boolean;
}

export function readLook(commands: Commands, counting: Counting, warn: (message: string) => void): Partial<Scene> {
  const { values, lead } = counting;
  const { palette, shift } = readPalette(commands);
  const coloringOf = (side: "in" | "out", mode: number): XaosColoring | undefined => {
    const trueColorMode = numberOf(commands, `${side}tcoloring`);
    const coloring = xaosColoring(side === "in", mode, trueColorMode, values);
    if (!coloring && mode !== 0) warn(`(${side}coloring ${mode}) is not carried over, so the look differs.`);
    return coloring;
  };
  const namedMode = numberOf(commands, "outcoloring");
  const losesSmoothing = namedMode === SMOOTH && lead === undefined;
  if (losesSmoothing) warn("(outcoloring 9) is drawn in bands for this formula, so the look differs.");
  const mode = losesSmoothing || (namedMode === SMOOTH && counting.lacksSmoothing) ? 0 : namedMode;
  const exterior = coloringOf("out", mode) ?? coloringOf("out", 0);
  const interior = coloringOf("in", numberOf(commands, "incoloring"));
  const { colors, offset, length } = paletteWindow(
    palette,
    shift,
    [exterior, interior].filter((coloring) => coloring !== undefined),
  );
  const shared = { palette: colors, interior: hexOf(itemAt(palette.keys, 0)) };
  // The ramp is linear in the count too, and leaves all of the renderer's shortcuts on.
  if (mode === 0 && !interior && lead !== undefined) {
    const paletteOffset = modulo((offset - lead) / length, 1);
    return { coloring: "ramp", paletteScale: counting.iterations / length, paletteOffset, ...shared };
  }
  return {
    coloring: "bands",
    formulaColor: 1,
    exteriorFormula: textOf(...(exterior?.formulas ?? [])),
    ...(interior && { interiorShading: 1, interiorColoring: "formula", interiorFormula: textOf(...interior.formulas) }),
    paletteScale: 1 / length,
    paletteOffset: modulo(offset / length, 1),
    ...shared,
  };
}
