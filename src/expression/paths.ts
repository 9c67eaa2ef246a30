// Closed paths for c, each traversed once as `turns` grows by 1. Julia sets have most detail near the Mandelbrot set's
// boundary.
import { add, type Complex, multiply, polar, subtract } from "../math/complex.ts";
import { modulo } from "../math/scalar.ts";

const TURN = 2 * Math.PI;

export function circle(center: Complex, radius: Complex, [turns]: Complex): Complex {
  return add(center, multiply(radius, polar(1, TURN * turns)));
}

/** A path around the period-2 disc from its neck at −3/4, at `distance` outside the disc (inside, if negative). */
export function bulb(turns: Complex, [distance]: Complex): Complex {
  return circle([-1, 0], [0.25 + distance, 0], turns);
}

/** A path around the main cardioid from its cusp at 1/4, at `distance` outside the cardioid (inside, if negative). */
export function cardioid([turns]: Complex, [distance]: Complex): Complex {
  const angle = TURN * modulo(turns, 1);
  const edge = subtract(polar(1 / 2, angle), polar(1 / 4, 2 * angle));
  // The normal flips at the cusp, so the distance tapers to nothing there, or the path would jump.
  const taper = Math.min(4 * Math.sin(angle / 2), 1);
  return add(edge, polar(distance * taper, 1.5 * angle - Math.PI / 2));
}
