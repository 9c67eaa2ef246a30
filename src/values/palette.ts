import { itemAt, lastAtOrBefore } from "../base/lists.ts";
import { mixTriples, oklabOf, srgbOfOklab } from "../math/color.ts";
import { mix } from "../math/scalar.ts";
import { type Gradient, NAMED_PALETTES, type PaletteName } from "./named-palettes.ts";

export interface Stop {
  readonly at: number;
  readonly color: string;
}

/** A built-in name, evenly spaced CSS colours, or stops sorted by position. */
export type PlainPalette = PaletteName | readonly string[] | readonly Stop[];

/** The palette that a track gives between two keys. */
export interface PaletteBlend {
  readonly from: Palette;
  readonly to: Palette;
  readonly mix: number;
}

export type Palette = PlainPalette | PaletteBlend;

function listGradient(list: readonly (string | Stop)[]): Gradient {
  const stops = list.map((item, index) =>
    typeof item === "string"
      ? { at: index / Math.max(list.length - 1, 1), lab: oklabOf(item) }
      : { at: item.at, lab: oklabOf(item.color) },
  );
  return (position) => {
    const index = lastAtOrBefore(stops, position, ({ at }) => at);
    const before = stops[index];
    const after = stops[index + 1];
    if (!before || !after) return itemAt(stops, Math.max(index, 0)).lab;
    return mixTriples(before.lab, after.lab, (position - before.at) / (after.at - before.at));
  };
}

/** A gradient whose ends differ runs there and back in one turn, so that repeating it leaves no seam. */
function seamless(gradient: Gradient): Gradient {
  const first = gradient(0);
  const last = gradient(1);
  const endsMeet = Math.hypot(first[0] - last[0], first[1] - last[1], first[2] - last[2]) < 0.01;
  return endsMeet ? gradient : (position) => gradient(1 - Math.abs(1 - 2 * position));
}

/** A repeating gradient has no seam where its end meets its start. */
export function gradientOf(palette: Palette, repeating: boolean): Gradient {
  if (typeof palette === "object" && "mix" in palette) {
    const from = gradientOf(palette.from, repeating);
    const to = gradientOf(palette.to, repeating);
    return (position) => mixTriples(from(position), to(position), palette.mix);
  }
  const gradient = typeof palette === "string" ? NAMED_PALETTES[palette] : listGradient(palette);
  return repeating ? seamless(gradient) : gradient;
}

/** The size of a baked palette. Neighbouring entries differ by well under an 8-bit step, so a lookup needs no filtering. */
export const PALETTE_ENTRIES = 4096;
/** A blend is baked anew for every frame, so only each third entry is converted from OKLab, and the rest are interpolated. */
const ENTRIES_PER_KNOT = 3;

/** Reduces a palette to so many flat colours, by an amount from 0 to 1. */
export interface Posterization {
  readonly amount: number;
  readonly colors: number;
}

/** Where a position's flat colour is taken from. A palette that does not repeat keeps both of its ends. */
function bandPosition(position: number, colors: number, repeating: boolean): number {
  const band = Math.min(Math.floor(position * colors), colors - 1);
  return repeating ? band / colors : band / Math.max(colors - 1, 1);
}

/** A lookup table from position 0 to 1, both included. An entry has ten bits each of red (lowest), green and blue, up to 1020. */
export function bakePalette(palette: Palette, repeating: boolean, posterization?: Posterization): Uint32Array {
  const gradient = gradientOf(palette, repeating);
  const knots = (PALETTE_ENTRIES - 1) / ENTRIES_PER_KNOT;
  const colors = Array.from({ length: knots + 1 }, (_, knot) => srgbOfOklab(gradient(knot / knots)));
  return new Uint32Array(PALETTE_ENTRIES).map((_, entry) => {
    const position = entry / (PALETTE_ENTRIES - 1);
    const place =
      knots *
      (posterization
        ? mix(position, bandPosition(position, posterization.colors, repeating), posterization.amount)
        : position);
    const knot = Math.min(Math.floor(place), knots - 1);
    const [r, g, b] = mixTriples(itemAt(colors, knot), itemAt(colors, knot + 1), place - knot);
    return Math.round(r * 1020) | (Math.round(g * 1020) << 10) | (Math.round(b * 1020) << 20);
  });
}
