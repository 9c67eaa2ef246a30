import { paintPicture, type TrapPicture } from "./picture.ts";

const FLORETS = 89;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The picture of an image trap that names none: a dahlia, whose petals follow Vogel's spiral from the outside in. */
export function flowerPicture(): TrapPicture {
  return paintPicture({ width: 2, height: 2 }, 1024, (context) => {
    context.translate(1, 1);
    for (let petal = FLORETS; petal > 0; petal--) {
      const reach = (petal / FLORETS) ** 0.8;
      const hue = 50 - 75 * reach;
      const fill = context.createLinearGradient(0.5, 0, 1, 0);
      fill.addColorStop(0, `hsl(${hue - 25} 90% 16%)`);
      fill.addColorStop(0.55, `hsl(${hue} 92% 55%)`);
      fill.addColorStop(1, `hsl(${hue + 25} 100% 88%)`);
      context.save();
      context.rotate(petal * GOLDEN_ANGLE);
      context.scale(reach, reach);
      context.fillStyle = fill;
      context.fill(new Path2D("M0 0C.5-.26 .85-.24 1 0C.85 .24 .5 .26 0 0"));
      context.restore();
    }
  });
}
