// Sizes of pictures as people write them: by name, or as WIDTHxHEIGHT.

type Sides = readonly [width: number, height: number];

/** 4K and 8K are the sizes of television, and 2K and DCI 4K those of cinema. */
export const NAMED_SIZES = {
  "240p": [426, 240],
  "360p": [640, 360],
  "480p": [854, 480],
  "540p": [960, 540],
  "720p": [1280, 720],
  "1080p": [1920, 1080],
  "1440p": [2560, 1440],
  "2160p": [3840, 2160],
  "4320p": [7680, 4320],
  hd: [1280, 720],
  fhd: [1920, 1080],
  fullhd: [1920, 1080],
  qhd: [2560, 1440],
  uhd: [3840, 2160],
  "2k": [2048, 1080],
  "4k": [3840, 2160],
  dci4k: [4096, 2160],
  "5k": [5120, 2880],
  "8k": [7680, 4320],
  square: [1080, 1080],
  vertical: [1080, 1920],
} as const satisfies Record<string, Sides>;

export const MAX_SIDE = 32_768;
export const SIZE_FORMS = `WIDTHxHEIGHT, such as 1920x1080, each from 1 to ${MAX_SIDE}, or a name (${Object.keys(NAMED_SIZES).join(", ")})`;

/** Parses any of SIZE_FORMS, in either case. Returns undefined for other text. */
export function parseSides(text: string): Sides | undefined {
  const name = text
    .toLowerCase()
    .replace(/(?<=[a-z])[ -](?=\w)/, "")
    .trim();
  if (Object.hasOwn(NAMED_SIZES, name)) return NAMED_SIZES[name as keyof typeof NAMED_SIZES];
  const [, width = 0, height = 0] = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text.trim())?.map(Number) ?? [];
  return Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE ? [width, height] : undefined;
}
