#include "lanes/complex.glsl"

// What to add to an escape count to make it continuous across bands, given that |z| is squared at each step.
lanes smoothPart(Complex z, float log2Bailout) {
  return 1.0 + log2(log2Bailout / min(log2Modulus(z), 128.0));
}
