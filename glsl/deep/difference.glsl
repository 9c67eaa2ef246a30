// f(Z + δ) − f(Z) for f(z) = fold(z)^POWER, with nothing in it that cancels.
#include "formula/real.glsl"

// |x + dx| − |x|
float foldedOffset(float x, float dx) {
  float side = pick(x, 0.0, -1.0, 1.0);
  return side * pick(side * (x + dx), 0.0, -(x + x + dx), dx);
}

// POWER_CHAIN is a list of these, one for each doubling of the power and each increase by one.
#define DOUBLE_POWER d = multiply(d, add(scale(w, 2.0), scale(d, ratio))); w = multiply(w, w);
#define RAISE_POWER d = add(multiply(d, moved), multiply(w, offset)); w = multiply(w, base);

// Z and δ each come in their own unit, of which δ's is `ratio` times Z's. `seen` is Z in δ's unit.
// The result's unit is δ's times Z's to the power POWER − 1.
Complex difference(Complex reference, Complex seen, Complex delta, float ratio) {
  Complex base = reference;
  Complex offset = delta;
#ifdef FOLDS
  base = Complex(abs(base.re), abs(base.im));
  offset = Complex(foldedOffset(seen.re, delta.re), foldedOffset(seen.im, delta.im));
#endif
#ifdef CONJUGATES
  base.im = -base.im;
  offset.im = -offset.im;
#endif
  Complex moved = add(base, scale(offset, ratio));
  Complex w = base;
  Complex d = offset;
  POWER_CHAIN
  return d;
}
