import { NAMED_SIZES } from "../values/sizes.ts";

/** The output sizes that menus offer, as [width, height] in pixels. */
export const SIZE_PRESETS: Readonly<Record<string, readonly [number, number]>> = {
  "720p": NAMED_SIZES["720p"],
  "1080p": NAMED_SIZES["1080p"],
  "4K": NAMED_SIZES["4k"],
  Square: NAMED_SIZES.square,
  Vertical: NAMED_SIZES.vertical,
};

/** The name of the preset that has this size, if any does. */
export function presetNameOf(size: readonly (number | string)[], presets = SIZE_PRESETS): string | undefined {
  return Object.keys(presets).find((name) => presets[name]?.join() === size.join());
}
