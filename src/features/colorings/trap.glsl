// An orbit trap: the least distance between the orbit and a shape.
#ifdef ITERATE
uniform vec2 trapCenter;
uniform float trapRadius;
uniform vec2 trapNormal;
// The least squared distance so far is multiplied by this at each step, so that early passes are forgotten.
uniform float trapGrowth;

lanes squaredDistanceToTrap(Complex z) {
  Complex offset = subtract(z, splat(trapCenter));
#if defined(LINE_TRAP)
  lanes gap = dotProduct(offset, splat(trapNormal));
  return gap * gap;
#elif defined(CIRCLE_TRAP)
  lanes gap = sqrt(norm(offset)) - trapRadius;
  return gap * gap;
#else
  return norm(offset);
#endif
}

void accumulateTrap(inout Orbit orbit) {
  orbit.trapSquaredDistance = min(max(orbit.trapSquaredDistance, 1e-30) * trapGrowth, squaredDistanceToTrap(orbit.z));
}

void finishTrap(inout FieldSample point, OrbitEnd end) { point.trapDistance = sqrt(min(end.before.trapSquaredDistance, 1e4)); }

void lookUpTrap(inout FieldSample rest, Orbit orbit, lanes steps, lanes restSteps) {
  lanes early = sqrt(min(orbit.trapSquaredDistance, 1e4)) * exp2(min(0.5 * log2(trapGrowth) * restSteps, 60.0));
  rest.trapDistance = min(early, rest.trapDistance);
}

void applyTrapSummary(inout Orbit orbit, float steps, vec4 summary) {
  float growth = exp2(min(log2(trapGrowth) * steps, 120.0));
  orbit.trapSquaredDistance = min(max(orbit.trapSquaredDistance, 1e-30) * growth, summary.x);
}
#endif

#ifdef SHADE
uniform float trap;
uniform float trapWidth;

// Points whose orbits stay far from the trap are dark. Long orbits all come close, so the palette follows the logarithm.
Color trapColor(FieldSample point) {
  lanes closeness = log2(1.0 + trapWidth / (point.trapDistance + 1e-12));
  return scale(paletteColor(scaledAndOffset(0.3 * sqrt(closeness) - 0.08)), smoothstep(-0.2, 0.6, closeness));
}

void shadeTrap(inout Color color, FieldSample point) { color = blend(color, trapColor(point), lanes(trap)); }
#endif
