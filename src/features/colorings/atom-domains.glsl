// An atom domain is a region whose orbits are all nearest to 0 at the same step. In the Mandelbrot set it surrounds a bulb
// or a minibrot of that period, and is far larger. Sizes here are log₂|z| in a deep zoom, and otherwise |z|².
#ifdef ITERATE
#ifdef PERTURBED
// Records a pass at a step. `sizeBefore` is the least size of any steps that a BLA step has skipped on the way there.
void recordAtom(inout Orbit orbit, float atStep, float size, float sizeBefore) {
  if (size > orbit.atomSize - LOG2_ATOM_MARGIN || atStep <= orbit.atomStep) return;
  orbit.formerAtomSize = min(orbit.atomSize, sizeBefore);
  orbit.atomSize = size;
  orbit.atomStep = atStep;
}

void accumulateAtom(inout Orbit orbit) {
  orbit.atomClock += 1.0;
  // A smaller z may have underflowed, and comes again by `accumulateTinyAtom` or in a summary.
  if (largerPart(orbit.z) > 1e-15) recordAtom(orbit, orbit.atomClock, log2Modulus(orbit.z), 1e30);
}

void accumulateTinyAtom(inout Orbit orbit, Complex mantissa, float log2Unit) {
  recordAtom(orbit, orbit.atomClock, log2Modulus(mantissa) + log2Unit, 1e30);
}

void applyAtomSummary(inout Orbit orbit, float steps, vec4 summary) {
  recordAtom(orbit, orbit.atomClock + summary.x, summary.y, summary.z);
  orbit.atomClock += steps;
}
#else
void accumulateAtom(inout Orbit orbit) {
  orbit.atomClock += 1.0;
  lanes size = max(norm(orbit.z), 1e-30);
  mask isNearer = below(size, orbit.atomSize * exp2(-2.0 * LOG2_ATOM_MARGIN));
  orbit.formerAtomSize = choose(isNearer, orbit.atomSize, orbit.formerAtomSize);
  orbit.atomSize = choose(isNearer, size, orbit.atomSize);
  orbit.atomStep = choose(isNearer, orbit.atomClock, orbit.atomStep);
}
#endif

void finishAtom(inout FieldSample point, OrbitEnd end) {
  point.atomPeriod = max(end.before.atomStep, 1.0);
#ifdef PERTURBED
  lanes radius = exp2(max(end.before.atomSize - end.before.formerAtomSize, -100.0));
#else
  lanes radius = sqrt(end.before.atomSize / end.before.formerAtomSize);
#endif
  // The first domain has no edge.
  point.atomRadius = pick(point.atomPeriod, lanes(1.5), lanes(0.0), radius);
}
#endif

#ifdef SHADE
uniform float atomDomains;

// A domain is shaded as a dome. Its radius runs from 0 at the nucleus to 1 at its edge.
lanes domeShade(FieldSample point) { return 0.25 + 0.75 * sqrt(max(1.0 - point.atomRadius * point.atomRadius, 0.0)); }

Color atomColor(FieldSample point) { return scale(periodColor(point.atomPeriod), domeShade(point)); }

// The first domain, which holds all the others, keeps its colours.
void shiftPaletteByAtom(inout lanes position, FieldSample point) { position += atomDomains * turnsOfPeriod(point.atomPeriod - 1.0); }

void shadeAtom(inout Color color, FieldSample point) { color = scale(color, mix(lanes(1.0), domeShade(point), atomDomains)); }
#endif
