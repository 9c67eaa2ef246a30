// The perturbation formula: f(Z + δ) − f(Z) for f(z) = fold(z)^power, in a form that has no catastrophic cancellation.
// POWER_AT, FOLDS_AT and CONJUGATES_AT give the formula at a hybrid's turn, and are constants for any other formula.
#include "formula/real.glsl"

// |x + dx| − |x|, known in the literature as diffabs.
float foldedOffset(float x, float dx) {
  float signOfX = pick(x, 0.0, -1.0, 1.0);
  return signOfX * pick(signOfX * (x + dx), 0.0, -(x + x + dx), dx);
}

// Exponentiation by squaring, where w is Zᵏ and d is (Z + δ)ᵏ − Zᵏ. DOUBLE_POWER doubles k, and RAISE_POWER adds 1 to
// it. POWER_CHAIN is the sequence of the two that takes k from 1 to `power`.
#define DOUBLE_POWER d = multiply(d, add(scale(w, 2.0), scale(d, ratio))); w = multiply(w, w);
#define RAISE_POWER d = add(multiply(d, perturbedBase), multiply(w, offset)); w = multiply(w, base);

// Z (`reference`) and δ are mantissas, each in units of its own power of two, and δ's unit is `ratio` times Z's. The
// result's unit is δ's times Z's to the formula's power less 1.
Complex difference(Complex reference, Complex referenceInDeltaUnits, Complex delta, float ratio, float turn) {
  Complex base = reference;
  Complex offset = delta;
#ifdef FOLDS
  bool folds = FOLDS_AT(turn);
  Complex folded = Complex(foldedOffset(referenceInDeltaUnits.re, delta.re), foldedOffset(referenceInDeltaUnits.im, delta.im));
  base = choose(folds, Complex(abs(base.re), abs(base.im)), base);
  offset = choose(folds, folded, offset);
#endif
#ifdef CONJUGATES
  bool conjugates = CONJUGATES_AT(turn);
  base.im = choose(conjugates, -base.im, base.im);
  offset.im = choose(conjugates, -offset.im, offset.im);
#endif
  Complex perturbedBase = add(base, scale(offset, ratio));
  Complex w = base;
  Complex d = offset;
  int power = POWER_AT(turn);
  POWER_CHAIN
  return d;
}
