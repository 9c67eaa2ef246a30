// XaoS's palettes. A file holds only the number of an algorithm and a seed, from which XaoS draws random key colours. Its
// palette has 65,534 entries, which run straight from each key colour to the next. Entry 0 is the interior's.
import { itemAt } from "../base/lists.ts";
import { mix, modulo } from "../math/scalar.ts";

export type Rgb = readonly number[];

export interface XaosPalette {
  /** The number of entries from one key colour to the next. */
  readonly spacing: number;
  /** The key colours, which repeat if there are too few to fill the palette. */
  readonly keys: readonly Rgb[];
}

const ENTRIES = 65_534;
const MAX_KEYS = 4096;
const RANDOM_MASK = 0xffffff;
const BLACK: Rgb = [0, 0, 0];
const WHITE: Rgb = [255, 255, 255];

const DEFAULT_KEYS = `000000 7877ee 180719 c5421c 1d120b 872e47 181b0d f1e680 111f18 f0a28b 0b041e 6a57bd 1d150e 0c8c76 0a061d
  32904d 160018 94bcf3 042007 e7920e 0a0d14 b89344 0d1c03 a9f898 040022 3e5330 071516 9861b8 08030c f75ceb 1f2010`;

export const DEFAULT_PALETTE: XaosPalette = {
  spacing: 8,
  keys: DEFAULT_KEYS.split(/\s+/).map((hex) => [0, 2, 4].map((at) => Number.parseInt(hex.slice(at, at + 2), 16))),
};

/** The C standard's example of a linear congruential generator, cut to 24 bits. */
function generator(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) & RANDOM_MASK;
    return state;
  };
}

/** Hue, saturation and value are each from 0 to 255. */
function rgbOfHsv(hue: number, saturation: number, value: number): Rgb {
  return [5, 3, 1].map((sector) => {
    const fall = Math.min(Math.max(2 - Math.abs(modulo((6 * hue) / 256 + sector, 6) - 2), 0), 1);
    return Math.floor(value * (1 - (fall * saturation) / 256));
  });
}

const randomColor = (random: () => number, levels: number): Rgb => BLACK.map(() => random() % levels);

/** Each algorithm gives the key colour at an index, and must be called for the indices in order. */
const ALGORITHMS: readonly ((index: number, startsWhite: boolean, random: () => number) => Rgb)[] = [
  // Dark and bright colours take turns.
  (index, startsWhite, random) => {
    if (startsWhite && index === 0) return WHITE;
    return randomColor(random, index % 2 === (startsWhite ? 1 : 0) ? 35 : 256);
  },
  // A colour lies between each black and white.
  (index, startsBlack, random) => {
    if (index % 3 === 1) return randomColor(random, 256);
    return (index % 3 === 0) === startsBlack ? BLACK : WHITE;
  },
  // Two colours lie between black and white, the one beside black dark and the other light.
  (index, _, random) => {
    if (index % 3 === 0) return index % 6 === 0 ? BLACK : WHITE;
    const saturation = random() % 256;
    const hue = random() % 96;
    const value = random() % 128;
    const isBesideBlack = index % 6 === 1 || index % 6 === 5;
    return isBesideBlack ? rgbOfHsv(hue + 58, saturation, value) : rgbOfHsv(hue + 186, saturation, value + 192);
  },
];

const keyCountOf = (spacing: number): number => Math.floor((ENTRIES - 3 + spacing) / spacing);

/** The palette of `(palette algorithm seed …)`. The algorithm is 1, 2 or 3. */
export function randomPalette(algorithm: number, seed: number): XaosPalette {
  const setUp = generator(seed);
  const random = generator(setUp());
  const variant = setUp() % 2 === 1;
  const dice = [1, 2, 3, 4].map(() => Math.floor((setUp() / RANDOM_MASK) * 89)).reduce((a, b) => a + b);
  const spacing = Math.max(Math.abs(Math.floor(dice / 2) - 82), 8);
  const count = Math.min(keyCountOf(spacing), MAX_KEYS);
  const keyAt = itemAt(ALGORITHMS, algorithm - 1);
  const keys = Array.from({ length: count }, (_, index) => keyAt(index, variant, random));
  // The last key repeats the first, except where the first algorithm ends in the middle of a pair.
  if (algorithm > 1 || count % 2 === 0) keys[count - 1] = itemAt(keys, 0);
  return { spacing, keys };
}

/** The colour of an entry, which may have a fraction. The entries from 1 on repeat, in both directions. */
export function colorAt({ spacing, keys }: XaosPalette, entry: number): Rgb {
  const wrapped = modulo(entry - 1, ENTRIES - 1) + 1;
  const lastKey = keyCountOf(spacing) - 1;
  const key = Math.min(Math.floor(wrapped / spacing), lastKey);
  const width = key === lastKey ? ENTRIES - key * spacing : spacing;
  const to = itemAt(keys, key === lastKey ? 0 : (key + 1) % keys.length);
  // XaoS's channels are bytes, so a value past 255 wraps round.
  return itemAt(keys, key % keys.length).map((level, channel) =>
    mix(level & 255, itemAt(to, channel) & 255, (wrapped - key * spacing) / width),
  );
}
