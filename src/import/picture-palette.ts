// Makes a palette that loops from a picture's colours.
import { Failure } from "../base/failure.ts";
import { itemAt } from "../base/lists.ts";
import { hexOfOklab, mixTriples } from "../math/color.ts";
import type { Stop } from "../values/palette.ts";
import { characteristicColors, distanceBetween, histogramOf, type Swatch } from "./picture-colors.ts";

/** With less OKLab lightness than this between its ends, a palette does not show a fractal's shape. */
const MIN_LIGHTNESS_RANGE = 0.55;
/** A smaller extension of that range is not worth a stop. */
const MIN_EXTENSION = 0.04;
/** How much a step between two colours costs for passing through a colour that the picture lacks. */
const STRAYING_COST = 2;
/** The picture is scaled down to at most this many pixels along each side, which leaves an accent some tens of them. */
const SAMPLED_SIDE = 256;

/** The swatches from dark to light. A flat picture gains a shade of its darkest colour, and a tint of its lightest. */
function withFullRange(swatches: readonly Swatch[]): Swatch[] {
  const sorted = swatches.toSorted((a, b) => a.lab[0] - b.lab[0]);
  const darkest = itemAt(sorted, 0).lab;
  const lightest = itemAt(sorted, sorted.length - 1).lab;
  const range = lightest[0] - darkest[0];
  // Each end goes the same share of its way to black or to white.
  const amount = Math.max(MIN_LIGHTNESS_RANGE - range, 0) / Math.max(1 - range, MIN_EXTENSION);
  const shades = amount * darkest[0] > MIN_EXTENSION ? [mixTriples(darkest, [0, 0, 0], amount)] : [];
  const tints = amount * (1 - lightest[0]) > MIN_EXTENSION ? [mixTriples(lightest, [1, 0, 0], amount)] : [];
  const added = (lab: Swatch["lab"]): Swatch => ({ lab, share: 0 });
  return [...shades.map(added), ...sorted, ...tints.map(added)];
}

/** The cheapest closed tour from index 0 through all the others, by Held and Karp's dynamic programming. */
function shortestTour(costs: readonly (readonly number[])[]): number[] {
  const all = 2 ** costs.length - 1;
  const known = new Map<number, { cost: number; path: number[] }>();
  const wayHome = (from: number, visited: number): { cost: number; path: number[] } => {
    const row = itemAt(costs, from);
    if (visited === all) return { cost: itemAt(row, 0), path: [from] };
    const key = visited * costs.length + from;
    let best = known.get(key);
    if (best) return best;
    best = { cost: Infinity, path: [] };
    for (const [next, step] of row.entries()) {
      if (visited & (1 << next)) continue;
      const { cost, path } = wayHome(next, visited | (1 << next));
      if (step + cost < best.cost) best = { cost: step + cost, path: [from, ...path] };
    }
    known.set(key, best);
    return best;
  };
  return wayHome(0, 1).path;
}

/** The palette of 8-bit RGBA pixels. It begins and ends with their darkest colour. Some pixel must be visible. */
export function paletteOfPixels(rgba: ArrayLike<number>): Stop[] {
  const histogram = histogramOf(rgba);
  const swatches = withFullRange(characteristicColors(histogram));
  const costOf = (a: Swatch, b: Swatch): number => {
    const middle = mixTriples(a.lab, b.lab, 0.5);
    const straying = histogram.reduce((least, { lab }) => Math.min(least, distanceBetween(lab, middle)), Infinity);
    // With the power, two even steps cost less than a short one and a leap.
    return (distanceBetween(a.lab, b.lab) + STRAYING_COST * straying) ** 1.5;
  };
  const tour = shortestTour(swatches.map((a) => swatches.map((b) => costOf(a, b))));
  const loop = [...tour, 0].map((index) => itemAt(swatches, index));

  // A step is longer between colours that are far apart, and between those that fill much of the picture.
  const places = [0];
  for (const [index, to] of loop.slice(1).entries()) {
    const from = itemAt(loop, index);
    places.push(itemAt(places, index) + Math.sqrt(distanceBetween(from.lab, to.lab) * (0.08 + from.share + to.share)));
  }
  const length = itemAt(places, tour.length);
  return loop.map(({ lab }, index) => ({
    at: Number((itemAt(places, index) / length).toFixed(3)),
    color: hexOfOklab(lab),
  }));
}

/** Decodes a picture, and gives the pixels to make its palette from. It needs a browser. */
export async function samplePicture(picture: Blob, name: string): Promise<Uint8ClampedArray> {
  const bitmap = await createImageBitmap(picture).catch(() => {
    throw new Failure(
      `${name} cannot be decoded: it is damaged, has too many pixels, or is of a kind that the browser does not read. Save it again as a smaller JPEG or PNG.`,
    );
  });
  const width = Math.min(bitmap.width, SAMPLED_SIDE);
  const height = Math.min(bitmap.height, SAMPLED_SIDE);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  const { data } = context.getImageData(0, 0, width, height);
  if (data.some((level, at) => at % 4 === 3 && level > 0)) return data;
  throw new Failure(`${name} is wholly transparent, so it has no colours for a palette. Choose another picture.`);
}
