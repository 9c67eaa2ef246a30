// Writes the last state of a block's orbit, from which iterate/from-blocks.glsl continues each pixel in plain floats.
#include "iterate/attachments.glsl"

#ifdef CURVATURE
// The smallest spacing of pixels, |z′|, at which floats still tell them apart through a long orbit.
const float MIN_SPACING = 2e-5;
// The same limit for the spacing after the next iteration, which contracts the block if z is near 0.
const float MIN_CONTRACTED_SPACING = 5e-7;

#define STORE_BLOCK_ACCUMULATOR(name, slopeRe, slopeIm, index) ATTACHMENT(index) = vec4(orbit.slopeRe, orbit.slopeIm, orbit.name, 0.0);

// `orbit` is the last state that passed `isBounded`, and `next` is the z after it. The tangent is per pixel.
void storeBlock(Orbit orbit, Complex next, float count) {
  float spacing = sqrt(norm(orbit.dx));
  bool isSpread = spacing > MIN_SPACING && spacing * max(sqrt(norm(orbit.z)), 10.0 * spacing) > MIN_CONTRACTED_SPACING;
  // A block that escapes as a whole has no detail for rounding to spoil.
  bool escapes = norm(next) > bailoutSquared;
  float steps = count >= lastCount ? INSIDE : isSpread || escapes ? count : UNSOLVED;
  ATTACHMENT(0) = vec4(orbit.z.re, orbit.z.im, orbit.dx.re, orbit.dx.im);
  ATTACHMENT(1) = vec4(orbit.bend.re, orbit.bend.im, steps, 0.0);
  FOR_EACH_BLOCK_ACCUMULATOR(STORE_BLOCK_ACCUMULATOR)
}
#endif
