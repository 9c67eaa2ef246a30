// The smooth count, the distance and the outward direction of an orbit that has converged.
#include "iterate/measures.glsl"

#ifdef CONVERGES
// log₂ log₂ of the reciprocal of a move. It rises by the same amount at each step toward a root of Newton's method, and
// by nearly the same amount where convergence is linear.
lanes logLogCloseness(lanes moveNorm) { return log2(log2(2.0 + inversesqrt(moveNorm))); }

// The fraction that makes a count of steps to convergence continuous. It is 1 where the last move was only just under
// the tolerance, and 0 where the move before that nearly was.
lanes convergedShare(Orbit before, Orbit after, lanes count) {
  // A move of a few units in the last place is rounding noise.
  float leastNorm = min(1e-14, 1e-4 * toleranceSquared);
  lanes low = pick(count, lanes(1.5), lanes(0.0), logLogCloseness(clamp(norm(lastMoveOf(before)), leastNorm, 1e30)));
  lanes high = logLogCloseness(clamp(norm(lastMoveOf(after)), leastNorm, 1e30));
  return clamp((logLogCloseness(lanes(toleranceSquared)) - low) / max(high - low, 1e-6), 0.0, 1.0);
}

#ifdef TANGENT
// The distance in the plane to the edge of a basin. A disc that reaches the edge is spread over much of the Riemann
// sphere at some step, so the distance is about the reciprocal of the largest spherical derivative (Marty, 1931). The
// root of the sum of squares is a smooth largest, and the factor makes it exact for z².
lanes basinDistance(Orbit before, Orbit after, lanes share) {
  return choose(within(after.expansion, 1e37), 0.5 * inversesqrt(max(mix(before.expansion, after.expansion, share), 1e-30)), lanes(0.0));
}

// The unit vector in the plane along which an orbit's last move shrinks fastest, or 0 if that is not known.
Complex towardRoot(Orbit orbit) {
  Orbit move = orbit;
  move.dx = subtract(orbit.dx, Complex(orbit.previousDxRe, orbit.previousDxIm));
#ifdef SKEW_TANGENT
  move.dy = subtract(orbit.dy, Complex(orbit.previousDyRe, orbit.previousDyIm));
#endif
  Complex gradient = gradientAlong(lastMoveOf(orbit), move);
  Complex shrunk = scale(gradient, 1.0 / max(largerPart(gradient), 1e-37));
  return choose(isInRange(gradient), scale(shrunk, -inversesqrt(max(norm(shrunk), 1e-30))), splat(vec2(0.0)));
}
#endif
#endif
