// Finds the period of the cycle that an orbit settles on, as the number of steps between two visits to an anchor. The
// anchor is the cycle's point nearest to 0: inside a minibrot, only there do the cycle's points differ by much of their size.
// It is kept in interior-shading.ts's accumulators for the nearest pass.
#ifdef INTERIOR_BY_CYCLE
// The distance within which z is back at an anchor that is itself at 0, to rounding.
#if defined(PERTURBED)
const float RETURN_FLOOR = 0.0;
#elif defined(DOUBLES)
const float RETURN_FLOOR = 1e-10;
#else
const float RETURN_FLOOR = 1e-6;
#endif

// Moves the anchor to z if z is back at it, or clearly nearer to 0, or if the orbit has stayed away for as long as it
// took to get there. `scaled` is z in the anchor's units. Returns whether the anchor moved.
mask visitAnchor(inout Orbit orbit, Complex z, Complex scaled, lanes atStep) {
  Complex anchor = Complex(orbit.nearestRe, orbit.nearestIm);
  lanes reachNorm = RETURN_TOLERANCE * RETURN_TOLERANCE * norm(anchor) + RETURN_FLOOR * RETURN_FLOOR;
  mask isBack = below(norm(subtract(scaled, anchor)), reachNorm);
  mask isStale = below(2.0 * orbit.nearestStep + 0.5, atStep);
  mask moves = either(isBack, either(isStale, below(norm(scaled), CLEARLY_NEARER * CLEARLY_NEARER * norm(anchor))));
  orbit.cyclePeriod = choose(isBack, atStep - orbit.nearestStep, choose(moves, lanes(0.0), orbit.cyclePeriod));
  orbit.nearestStep = choose(moves, atStep, orbit.nearestStep);
  orbit.nearestRe = choose(moves, z.re, orbit.nearestRe);
  orbit.nearestIm = choose(moves, z.im, orbit.nearestIm);
  return moves;
}

#ifdef PERTURBED
// A visit by z = mantissa · 2^log2Unit. A step may be reported twice, and counts once.
bool visitAnchorAt(inout Orbit orbit, Complex mantissa, float log2Unit, float atStep) {
  if (atStep <= orbit.nearestStep) return false;
  float size = max(largerPart(mantissa), 1e-30);
  Complex z = scale(mantissa, 1.0 / size);
  float log2Scale = log2Unit + log2(size);
  bool moves = visitAnchor(orbit, z, scale(z, exp2(clamp(log2Scale - orbit.nearestLog2Scale, -30.0, 30.0))), atStep);
  if (moves) orbit.nearestLog2Scale = log2Scale;
  return moves;
}

void accumulateNearest(inout Orbit orbit) {
  orbit.stepsTaken += 1.0;
  // A smaller z may have underflowed, and comes again by `accumulateTinyNearest` or in a summary.
  if (largerPart(orbit.z) > 1e-15) visitAnchorAt(orbit, orbit.z, 0.0, orbit.stepsTaken);
}

void accumulateTinyNearest(inout Orbit orbit, Complex mantissa, float log2Unit) {
  visitAnchorAt(orbit, mantissa, log2Unit, orbit.stepsTaken);
}

// See cycle-period.ts.
void applyNearestSummary(inout Orbit orbit, float steps, vec4 summary) {
  bool moves = visitAnchorAt(orbit, cis(summary.x), summary.y, orbit.stepsTaken + summary.z);
  if (moves && summary.w > 0.0) orbit.cyclePeriod = summary.w;
  orbit.stepsTaken += steps;
}
#else
void accumulateNearest(inout Orbit orbit) {
  orbit.stepsTaken += 1.0;
  visitAnchor(orbit, orbit.z, orbit.z, orbit.stepsTaken);
}
#endif

void finishNearest(inout FieldSample point, OrbitEnd end) { point.nearestPass = end.before.cyclePeriod; }
#endif
