import { hexOfOklab, oklabOf } from "../../math/color.ts";
import type { TextImage } from "../../values/image.ts";
import { type Context, newContext } from "../canvas.ts";
import { directionOf } from "../direction.ts";
import { MAX_PICTURE_SIDE, paintPicture, type TrapPicture } from "./picture.ts";

/** Browsers round a text's bounds to whole pixels, so it is measured at a size at which that does not show. */
const EM = 256;
const LINE_HEIGHT = 1.15 * EM;

/** Centred lines of text, cropped to their ink. `families` is a CSS list of fonts, which must have been loaded. */
export function textPicture({ text, color = "white", weight = 700 }: TextImage, families: string): TrapPicture {
  const setUp = (context: Context, line: string): Context =>
    Object.assign(context, {
      font: `${weight} ${EM}px ${families}`,
      textAlign: "center",
      textRendering: "geometricPrecision",
      direction: directionOf(line, text),
      fillStyle: hexOfOklab(oklabOf(color)),
    });
  const ruler = newContext({ width: 1, height: 1 });
  const lines = text
    .split(/\r?\n/)
    .map((line, index) => ({ line, y: index * LINE_HEIGHT, ink: setUp(ruler, line).measureText(line) }))
    .filter(({ line }) => line.trim());
  const most = (measure: (line: (typeof lines)[number]) => number): number => Math.max(...lines.map(measure));
  const left = most(({ ink }) => ink.actualBoundingBoxLeft);
  const top = most(({ ink, y }) => ink.actualBoundingBoxAscent - y);
  const width = Math.max(left + most(({ ink }) => ink.actualBoundingBoxRight), 1);
  const height = Math.max(top + most(({ ink, y }) => ink.actualBoundingBoxDescent + y), 1);
  return paintPicture({ width, height }, MAX_PICTURE_SIDE, (context) => {
    for (const { line, y } of lines) setUp(context, line).fillText(line, left, top + y);
  });
}
