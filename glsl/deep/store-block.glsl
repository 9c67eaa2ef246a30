// Writes where a block's orbit ended, for glsl/iterate/from-blocks.glsl to go on from in plain floats.
#include "iterate/attachments.glsl"

#ifdef CURVATURE
// The least |z′| at which floats still tell pixels apart through a long orbit, and just after one step that squeezes them.
const float LEAST_SPACING = 2e-5;
const float LEAST_SQUEEZED_SPACING = 5e-7;

#define STORE_BLOCK_ACCUMULATOR(name, slopeRe, slopeIm, index) attachments[index] = vec4(orbit.slopeRe, orbit.slopeIm, orbit.name, 0.0);

// `orbit` is the last that was bounded, and `next` is the z after it. The tangent is for one pixel.
void storeBlock(Orbit orbit, Complex next, float count) {
  float spacing = sqrt(norm(orbit.dx));
  bool isSpread = spacing > LEAST_SPACING && spacing * max(sqrt(norm(orbit.z)), 10.0 * spacing) > LEAST_SQUEEZED_SPACING;
  // A block that escapes as a whole has no detail for rounding to spoil.
  bool escapes = norm(next) > bailoutSquared;
  float steps = count >= lastCount ? INSIDE : isSpread || escapes ? count : UNSOLVED;
  attachments[0] = vec4(orbit.z.re, orbit.z.im, orbit.dx.re, orbit.dx.im);
  attachments[1] = vec4(orbit.bend.re, orbit.bend.im, steps, 0.0);
  FOR_EACH_BLOCK_ACCUMULATOR(STORE_BLOCK_ACCUMULATOR)
}
#endif
