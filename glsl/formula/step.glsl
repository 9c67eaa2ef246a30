// All that a formula can read at one step, besides the free parameters. A tangent takes a second Step, which holds the
// derivatives of the first.
#include "lanes/complex.glsl"

struct Step {
  Complex z;
  Complex c;
  Complex zprev;
  Complex pixel;
  lanes n;
  // For a hybrid: the index of the formula whose turn it is.
  lanes turn;
};

// A step in which all but z and c is 0.
Step stepOf(Complex z, Complex c) { return Step(z, c, splat(vec2(0.0)), splat(vec2(0.0)), lanes(0.0), lanes(0.0)); }
