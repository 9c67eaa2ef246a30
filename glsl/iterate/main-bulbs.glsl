#include "lanes/complex.glsl"

// Whether c lies in the Mandelbrot set's main cardioid or its period-2 disc, both of which have closed forms. The small
// margins keep rounding from including points in the gaps between the bulbs, which escape.
mask inMainBulbs(Complex c) {
  lanes x = c.re - 0.25;
  lanes ySquared = c.im * c.im;
  lanes q = x * x + ySquared;
  mask inCardioid = below(q * (q + x + 1e-6), 0.25 * ySquared);
  return either(inCardioid, below((c.re + 1.0) * (c.re + 1.0) + ySquared, lanes(0.0625 - 1e-7)));
}
