/** The output sizes that menus offer, as [width, height] in pixels. */
export const SIZE_PRESETS: Readonly<Record<string, readonly [number, number]>> = {
  "720p": [1280, 720],
  "1080p": [1920, 1080],
  "4K": [3840, 2160],
  Square: [1080, 1080],
  Vertical: [1080, 1920],
};

/** The name of the preset that has this size, if any does. */
export function presetNameOf(size: readonly (number | string)[], presets = SIZE_PRESETS): string | undefined {
  return Object.keys(presets).find((name) => presets[name]?.join() === size.join());
}
