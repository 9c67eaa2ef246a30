// Finds the few colours that characterise a picture, in OKLab.
import { itemAt } from "../base/lists.ts";
import { oklabOfSrgb, type Triple } from "../math/color.ts";

/** A colour, and the share of a picture that has it or one like it. */
export interface Swatch {
  readonly lab: Triple;
  readonly share: number;
}

/** The side of a histogram's cell in OKLab, which is about a just noticeable difference. */
const CELL_SIDE = 0.02;
/** A cell with less of the picture than this is noise, or the edge between two things. */
const MIN_CELL_SHARE = 1e-4;
/** How much more a difference of hue or chroma counts than one of lightness, which a gradient fills in by itself. */
const CHROMA_WEIGHT = 2.5;
const MAX_CLUSTERS = 8;
const CLUSTERING_ROUNDS = 12;
/** Colours that are nearer than this are one colour. */
const MIN_DISTANCE = 0.07;
/** The share of a picture that is darker than its shadows' colour, and that is lighter than its highlights'. */
const EXTREME_SHARE = 0.004;

export function distanceBetween(a: Triple, b: Triple): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + CHROMA_WEIGHT ** 2 * ((a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2));
}

const chromaOf = ([, a, b]: Triple): number => Math.hypot(a, b);

function meanOf(swatches: readonly Swatch[], weightOf: (swatch: Swatch) => number): Triple {
  const sumOf = (value: (lab: Triple) => number): number =>
    swatches.reduce((sum, swatch) => sum + weightOf(swatch) * value(swatch.lab), 0);
  const total = sumOf(() => 1);
  return [sumOf(([l]) => l) / total, sumOf(([, a]) => a) / total, sumOf(([, , b]) => b) / total];
}

function greatestBy<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  const scores = items.map(score);
  return itemAt(items, scores.indexOf(Math.max(...scores)));
}

/**
 * The colours of 8-bit RGBA pixels, from dark to light, with like ones merged. A pixel counts as much as it is opaque.
 */
export function histogramOf(rgba: ArrayLike<number>): Swatch[] {
  const cells = new Map<string, Swatch[]>();
  let total = 0;
  for (let at = 0; at < rgba.length; at += 4) {
    const channel = (index: number): number => (rgba[at + index] ?? 0) / 255;
    const share = channel(3);
    if (share === 0) continue;
    const lab = oklabOfSrgb([channel(0), channel(1), channel(2)]);
    const key = lab.map((value) => Math.round(value / CELL_SIDE)).join();
    const pixels = cells.get(key) ?? [];
    cells.set(key, pixels);
    pixels.push({ lab, share });
    total += share;
  }
  return [...cells.values()]
    .map((pixels) => ({
      lab: meanOf(pixels, ({ share }) => share),
      share: pixels.reduce((sum, { share }) => sum + share, 0) / total,
    }))
    .filter(({ share }) => share >= Math.min(MIN_CELL_SHARE, 0.5 / cells.size))
    .sort((a, b) => a.lab[0] - b.lab[0]);
}

/** How much a colour is noticed. The root lets a small accent hold its own against a wide sky. */
const salienceOf = ({ lab, share }: Swatch): number => Math.sqrt(share) * (0.04 + chromaOf(lab));

/** The histogram's colours, grouped by the nearest of some centres. */
function groupedBy(histogram: readonly Swatch[], centers: readonly Triple[]): Swatch[][] {
  const nearest = histogram.map(({ lab }) => greatestBy(centers, (center) => -distanceBetween(lab, center)));
  return centers.map((center) => histogram.filter((_, index) => nearest[index] === center));
}

/** Weighted k-means. Each seed is the colour that the earlier seeds stand for worst, so that nothing is random. */
function clustersOf(histogram: readonly Swatch[]): Swatch[][] {
  let centers = [greatestBy(histogram, ({ share }) => share).lab];
  const distanceToCenters = ({ lab }: Swatch): number =>
    Math.min(...centers.map((center) => distanceBetween(lab, center)));
  while (centers.length < MAX_CLUSTERS) {
    const unserved = histogram.filter((swatch) => distanceToCenters(swatch) > MIN_DISTANCE);
    if (unserved.length === 0) break;
    centers.push(greatestBy(unserved, (swatch) => salienceOf(swatch) * distanceToCenters(swatch) ** 3).lab);
  }
  const clusters = (): Swatch[][] => groupedBy(histogram, centers).filter((cluster) => cluster.length > 0);
  for (let round = 0; round < CLUSTERING_ROUNDS; round++)
    centers = clusters().map((cluster) => meanOf(cluster, salienceOf));
  return clusters();
}

/** A cluster's mean is duller than the thing that it was taken from, so this is a real colour on its vivid side. */
function typicalColorOf(cluster: readonly Swatch[]): Triple {
  const vivid = meanOf(
    cluster,
    (swatch) => salienceOf(swatch) * swatch.share ** 0.25 * (0.01 + chromaOf(swatch.lab)) ** 2,
  );
  return greatestBy(cluster, ({ lab }) => -distanceBetween(lab, vivid)).lab;
}

/** The colour at which the shares, in the order given, first add up to `EXTREME_SHARE`. */
function extremeOf(swatches: readonly Swatch[]): Triple {
  let sum = 0;
  const isReached = ({ share }: Swatch): boolean => {
    sum += share;
    return sum >= EXTREME_SHARE;
  };
  return (swatches.find(isReached) ?? itemAt(swatches, 0)).lab;
}

/** Up to ten colours of a histogram: its shadows, its highlights, its main colours and its accents. */
export function characteristicColors(histogram: readonly Swatch[]): Swatch[] {
  const candidates = [
    extremeOf(histogram),
    extremeOf(histogram.toReversed()),
    ...clustersOf(histogram).map(typicalColorOf),
  ];
  const colors: Triple[] = [];
  for (const lab of candidates)
    if (colors.every((other) => distanceBetween(lab, other) > MIN_DISTANCE)) colors.push(lab);
  return groupedBy(histogram, colors).map((group, index) => ({
    lab: itemAt(colors, index),
    share: group.reduce((sum, { share }) => sum + share, 0),
  }));
}
