// The perturbation formula: f(Z + δ) − f(Z) for f(z) = fold(z)^POWER, in a form that has no catastrophic cancellation.
#include "formula/real.glsl"

// |x + dx| − |x|, known in the literature as diffabs.
float foldedOffset(float x, float dx) {
  float signOfX = pick(x, 0.0, -1.0, 1.0);
  return signOfX * pick(signOfX * (x + dx), 0.0, -(x + x + dx), dx);
}

// Exponentiation by squaring, where w is Zᵏ and d is (Z + δ)ᵏ − Zᵏ. DOUBLE_POWER doubles k, and RAISE_POWER adds 1 to
// it. POWER_CHAIN is the sequence of the two that takes k from 1 to POWER.
#define DOUBLE_POWER d = multiply(d, add(scale(w, 2.0), scale(d, ratio))); w = multiply(w, w);
#define RAISE_POWER d = add(multiply(d, perturbedBase), multiply(w, offset)); w = multiply(w, base);

// Z (`reference`) and δ are mantissas, each in units of its own power of two, and δ's unit is `ratio` times Z's. The
// result's unit is δ's times Z's to the power POWER − 1.
Complex difference(Complex reference, Complex referenceInDeltaUnits, Complex delta, float ratio) {
  Complex base = reference;
  Complex offset = delta;
#ifdef FOLDS
  base = Complex(abs(base.re), abs(base.im));
  offset = Complex(foldedOffset(referenceInDeltaUnits.re, delta.re), foldedOffset(referenceInDeltaUnits.im, delta.im));
#endif
#ifdef CONJUGATES
  base.im = -base.im;
  offset.im = -offset.im;
#endif
  Complex perturbedBase = add(base, scale(offset, ratio));
  Complex w = base;
  Complex d = offset;
  POWER_CHAIN
  return d;
}
