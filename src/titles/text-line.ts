// Sets one line of text with letter spacing, which the canvas of older Safari cannot do by itself.
import type { Context } from "./canvas.ts";

export interface TextLine {
  /** The width, like the browser's own, includes the spacing after the last letter. */
  readonly metrics: Pick<TextMetrics, "width" | `actualBoundingBox${"Left" | "Right" | "Ascent" | "Descent"}`>;
  /** Needs the font and the direction that the line was measured with. */
  fill(x: number, y: number): void;
}

/** Text whose letters stand apart and run from left to right, so that each can be drawn alone. */
const SEPARATE_LETTERS =
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Common}\p{sc=Inherited}]*$/u;

function letterByLetter(context: Context, text: string, spacing: number): TextLine {
  const widthOf = (part: string): number => context.measureText(part).width;
  // A letter's place is measured back from its end, which keeps the kerning between it and the letter before.
  const letters = Array.from(new Intl.Segmenter().segment(text), ({ segment, index }, count) => ({
    letter: segment,
    offset: widthOf(text.slice(0, index) + segment) - widthOf(segment) + count * spacing,
    metrics: context.measureText(segment),
  }));
  const { width, actualBoundingBoxAscent, actualBoundingBoxDescent } = context.measureText(text);
  return {
    metrics: {
      width: width + letters.length * spacing,
      actualBoundingBoxLeft: Math.max(...letters.map(({ offset, metrics }) => metrics.actualBoundingBoxLeft - offset)),
      actualBoundingBoxRight: Math.max(
        ...letters.map(({ offset, metrics }) => metrics.actualBoundingBoxRight + offset),
      ),
      actualBoundingBoxAscent,
      actualBoundingBoxDescent,
    },
    fill(x, y) {
      for (const { letter, offset } of letters) context.fillText(letter, x + offset, y);
    },
  };
}

/** Measures a line in the context's font. `spacing` is in pixels, and is what the context's `letterSpacing` was set to. */
export function textLine(context: Context, text: string, spacing: number): TextLine {
  const browserSpaces = "letterSpacing" in Object.getPrototypeOf(context);
  if (!browserSpaces && spacing !== 0 && text && Intl.Segmenter && SEPARATE_LETTERS.test(text))
    return letterByLetter(context, text, spacing);
  return { metrics: context.measureText(text), fill: (x, y) => context.fillText(text, x, y) };
}
