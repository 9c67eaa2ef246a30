// Converts Fractint's two ways of giving a view to a camera.
import { Failure } from "../base/failure.ts";
import { add, type Exact, type ExactPoint, log10, scaled, subtract, timesPowerOfTen } from "../math/exact.ts";
import type { Camera } from "../values/camera.ts";
import { readCoordinate, readNumber, readPositive, unsupported } from "./common.ts";

/** The aspect ratio of Fractint's screen. */
const ASPECT = 4 / 3;
/** Old files round their corners, so a little skew is tolerated. */
const MAX_SKEW_DEGREES = 1;
/** The relative error in the aspect ratio that is tolerated, for the same reason. */
const MAX_ASPECT_ERROR = 0.03;
const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Reads `center-mag=x/y/magnification`, optionally followed by `/xmagfactor/rotation/skew`. */
export function viewOfCenter(text: string): Camera {
  const [x, y, magnification, aspectFactor, rotation, skew] = text.split("/");
  if (magnification === undefined) throw new Failure("center-mag needs three numbers at least.");
  const xFactor = readNumber(aspectFactor || 1, "center-mag") || 1;
  if (Math.abs(readNumber(skew || 0, "center-mag")) > MAX_SKEW_DEGREES) throw unsupported(`It has a skew of ${skew}°`);
  if (Math.abs(Math.abs(xFactor) - 1) > MAX_ASPECT_ERROR)
    throw unsupported(`It has a skew: it is stretched by ${xFactor} across`);
  return {
    center: [readCoordinate(x, "center-mag"), readCoordinate(y, "center-mag")],
    zoom: scaled(readPositive(magnification, "The magnification"), 2),
    // A negative x factor mirrors the view, which equals a flip and a half turn.
    rotation: (xFactor < 0 ? 180 : 0) - readNumber(rotation || 0, "center-mag"),
    flip: xFactor < 0,
  };
}

/** Reads `corners=xmin/xmax/ymin/ymax`, optionally followed by the bottom left corner of a rotated view. */
export function viewOfCorners(text: string, warn: (message: string) => void): Camera {
  const parts = text.split("/", 7).map((part) => readCoordinate(part, "corners"));
  if (parts.length !== 4 && parts.length !== 6) throw new Failure("corners needs four numbers, or six.");
  const [left = 0, right = 0, bottom = 0, top = 0, x3 = left, y3 = bottom] = parts;
  // The view's horizontal and vertical edge vectors, scaled by 10^−scale to fit in doubles.
  const sides = [subtract(right, x3), subtract(bottom, y3), subtract(left, x3), subtract(top, y3)];
  const scale = Math.max(...sides.map(log10));
  const [acrossX = 0, acrossY = 0, upX = 0, upY = 0] = sides.map((side) =>
    side === 0 ? 0 : Number(timesPowerOfTen(side, -scale)),
  );
  const width = Math.hypot(acrossX, acrossY);
  const height = Math.hypot(upX, upY);
  if (!(width * height > 0)) throw new Failure("Its corners enclose nothing.");
  const skew = Math.asin(Math.min(Math.abs(acrossX * upX + acrossY * upY) / width / height, 1)) * DEGREES_PER_RADIAN;
  if (skew > MAX_SKEW_DEGREES) throw unsupported(`Its corners have a skew of ${skew.toFixed(1)}°`);
  const aspectFactor = width / height / ASPECT;
  if (Math.abs(aspectFactor - 1) > MAX_ASPECT_ERROR)
    warn(
      `Its corners are not 4:3, so Fractint shows them stretched by ${(1 / aspectFactor).toFixed(2)} across. Here they are not.`,
    );
  const middle = (a: Exact, b: Exact): Exact => scaled(add(a, b), 0.5);
  const center: ExactPoint = [middle(left, right), middle(bottom, top)];
  return {
    center,
    zoom: timesPowerOfTen(4 / height, -scale),
    rotation: Math.atan2(acrossY, acrossX) * DEGREES_PER_RADIAN,
    flip: acrossX * upY < acrossY * upX,
  };
}

/** The distance in the plane from the middle of a 16:9 picture to its corners. */
export const viewRadius = ({ zoom }: Camera): number => (2 / Number(zoom)) * Math.hypot(1, 16 / 9);
