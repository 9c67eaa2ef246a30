import { interpolatorSplineMonotoneClosed } from "culori/fn";
import { oklabOf, oklabOfSrgb, type Triple } from "../math/color.ts";

/** The OKLab colour at a position from 0 to 1. */
export type Gradient = (position: number) => Triple;

/** A closed curve through evenly spaced colours. It is a spline, because the eye sees the corners of a polyline as bands. */
function cyclicGradient(colors: string): Gradient {
  const stops = colors.split(" ").map(oklabOf);
  const channel = (index: 0 | 1 | 2) => interpolatorSplineMonotoneClosed(stops.map((lab) => lab[index]));
  const l = channel(0);
  const a = channel(1);
  const b = channel(2);
  return (position) => [l(position), a(position), b(position)];
}

export const NAMED_PALETTES = {
  ember: cyclicGradient("#05030d #1d0b33 #6b1547 #d1402c #ffa53d #fff3cf #7fa6b8 #173553"),
  glacier: cyclicGradient("#02060f #08234a #0f5e9c #4fc0e0 #f2fdff #93a9d6 #3b3f85 #12122f"),
  aurora: cyclicGradient("#020810 #04303c #06866b #6cf0a2 #effff0 #b383ec #53299c #150d3b"),
  neon: cyclicGradient("#07021a #2b0a63 #a112a8 #ff3d8b #ffd9a8 #38e8f0 #1465cf #0d1657"),
  gold: cyclicGradient("#070402 #2e1706 #7d4a12 #d9a037 #fff4c9 #c98f35 #59300e #190d05"),
  ocean: cyclicGradient("#010a14 #033047 #057a85 #5fd3bc #fdf6dc #f79a5b #a8384a #2a1030"),
  orchid: cyclicGradient("#0a0412 #32104f #7c2a8f #dd6fb0 #ffeae6 #f2b06d #8f4153 #28102a"),
  moss: cyclicGradient("#030805 #0f2b1c #2f6630 #9bb846 #f9f5cc #cf9a4e #6b3d24 #1c110c"),
  crimson: cyclicGradient("#060204 #33040f #930b22 #f0432f #ffe4c4 #9c9aa6 #3e4051 #12121c"),
  royal: cyclicGradient("#010326 #0b2582 #2f7fd9 #c5ecfa #fffbe8 #ffb81f #b04a0a #2b0a14"),
  pastel: cyclicGradient("#5d5fa8 #7fb3e0 #aee8dc #fbf6d2 #fcc9a4 #f295a9 #b677bd"),
  spectrum: cyclicGradient("#e5446d #f58b35 #e9d33f #52c96b #1fb5c9 #3f74e8 #9a4fd8"),
  steel: cyclicGradient("#050608 #1b222c #4a5a6c #a6b6c4 #ffffff #8793a0 #333c48 #101319"),
  gray: (t) => oklabOfSrgb([1 - t, 1 - t, 1 - t]),
  bernstein: (t) => oklabOfSrgb([9 * (1 - t) * t ** 3, 15 * (1 - t) ** 2 * t ** 2, 8.5 * (1 - t) ** 3 * t]),
} satisfies Record<string, Gradient>;

export type PaletteName = keyof typeof NAMED_PALETTES;
