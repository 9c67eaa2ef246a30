import { Failure } from "../base/failure.ts";
import { add, type Exact, type ExactPoint, log10, scaled, subtract, timesPowerOfTen } from "../math/exact.ts";
import type { Camera } from "../values/camera.ts";
import { coordinateIn, numberIn, positiveIn, refusal } from "./common.ts";

/** Fractint's screen. */
const ASPECT = 4 / 3;
/** Old files round their corners, so a view is seldom exactly square. */
const MOST_SKEW_DEGREES = 1;
const MOST_STRETCH = 0.03;
const DEGREES = 180 / Math.PI;

/** x/y/magnification, and perhaps /stretch/rotation/skew. */
export function viewOfCenter(written: string): Camera {
  const [x, y, magnification, stretch, rotation, skew] = written.split("/");
  if (magnification === undefined) throw new Failure("center-mag needs three numbers at least.");
  const across = numberIn(stretch || 1, "center-mag") || 1;
  if (Math.abs(numberIn(skew || 0, "center-mag")) > MOST_SKEW_DEGREES) throw refusal(`It has a skew of ${skew}°`);
  if (Math.abs(Math.abs(across) - 1) > MOST_STRETCH)
    throw refusal(`It has a skew: it is stretched by ${across} across`);
  return {
    center: [coordinateIn(x, "center-mag"), coordinateIn(y, "center-mag")],
    zoom: scaled(positiveIn(magnification, "The magnification"), 2),
    // A mirror is a flip and a half turn.
    rotation: (across < 0 ? 180 : 0) - numberIn(rotation || 0, "center-mag"),
    flip: across < 0,
  };
}

/** xmin/xmax/ymin/ymax, and perhaps the bottom left corner. */
export function viewOfCorners(written: string, warn: (message: string) => void): Camera {
  const parts = written.split("/", 7).map((part) => coordinateIn(part, "corners"));
  if (parts.length !== 4 && parts.length !== 6) throw new Failure("corners needs four numbers, or six.");
  const [left = 0, right = 0, bottom = 0, top = 0, x3 = left, y3 = bottom] = parts;
  const sides = [subtract(right, x3), subtract(bottom, y3), subtract(left, x3), subtract(top, y3)];
  const scale = Math.max(...sides.map(log10));
  const [acrossX = 0, acrossY = 0, upX = 0, upY = 0] = sides.map((side) =>
    side === 0 ? 0 : Number(timesPowerOfTen(side, -scale)),
  );
  const width = Math.hypot(acrossX, acrossY);
  const height = Math.hypot(upX, upY);
  if (!(width * height > 0)) throw new Failure("Its corners enclose nothing.");
  const skew = Math.asin(Math.min(Math.abs(acrossX * upX + acrossY * upY) / width / height, 1)) * DEGREES;
  if (skew > MOST_SKEW_DEGREES) throw refusal(`Its corners have a skew of ${skew.toFixed(1)}°`);
  const stretch = width / height / ASPECT;
  if (Math.abs(stretch - 1) > MOST_STRETCH)
    warn(
      `Its corners are not 4:3, so Fractint shows them stretched by ${(1 / stretch).toFixed(2)} across. Here they are not.`,
    );
  const middle = (a: Exact, b: Exact): Exact => scaled(add(a, b), 0.5);
  const center: ExactPoint = [middle(left, right), middle(bottom, top)];
  return {
    center,
    zoom: timesPowerOfTen(4 / height, -scale),
    rotation: Math.atan2(acrossY, acrossX) * DEGREES,
    flip: acrossX * upY < acrossY * upX,
  };
}
