// Includes the kernel's part of each colouring that has an orbit statistic. A colouring can use all that comes before
// "(statistics)". src/passes/iterate/statistics.ts lists the files, and defines the macros that call their functions,
// such as ACCUMULATE.
#include "formula/functions.glsl"
#include "formula/step.glsl"
#include "iterate/orbit.glsl"
#include "lanes/field-sample.glsl"

// The last step of an orbit, from which a statistic's `finish` function sets its channels.
struct OrbitEnd {
  // The orbit at its last step within the bailout, and one step later.
  Orbit before;
  Orbit after;
  // The step at which `after` escaped, or INSIDE.
  lanes count;
  // Whether the orbit escaped or converged, and `after.z` is finite.
  mask hasAfter;
  // Whether it ended by converging, and not by escaping.
  mask hasConverged;
  // The value that ended it: the one that passed the bailout, or the last move if it converged.
  Complex last;
  // Mixing a value from `before` to `after` by this weight, where `hasAfter`, leaves no seam between two counts.
  lanes afterWeight;
};

// The scene's c, and the point at its middle.
uniform vec2 sceneC;
uniform vec2 sceneCenter;

// An orbit's c. In Mandelbrot mode, a colouring that calls this must be named in `coloringReadsPixel`.
#if defined(JULIA)
Complex cOf(Orbit orbit) { return splat(sceneC); }
#elif defined(KEEPS_PIXEL)
Complex cOf(Orbit orbit) { return Complex(orbit.pixelRe, orbit.pixelIm); }
#endif

// Whether an orbit that repeats may be ended. One that is coloured by its period must first have found that.
#ifdef INTERIOR_BY_CYCLE
mask maySettle(Orbit orbit) { return below(lanes(0.5), orbit.cyclePeriod); }
#else
mask maySettle(Orbit orbit) { return mask(true); }
#endif

#ifdef COLOR_FORMULAS
// The variables of a colouring's formula. `n` is the count, and 0 inside the set.
Step variablesAtEnd(OrbitEnd end) {
#if defined(KEEPS_PIXEL) && !defined(PERTURBED) && !defined(FROM_BLOCKS)
  Complex pixel = Complex(end.after.pixelRe, end.after.pixelIm);
#else
  // The points of a deep view are all one float.
  Complex pixel = splat(sceneCenter);
#endif
#ifdef JULIA
  Step at = stepOf(end.after.z, splat(sceneC));
#else
  Step at = stepOf(end.after.z, pixel);
#endif
  at.pixel = pixel;
  at.zprev = choose(below(end.count, lanes(0.5)), splat(vec2(0.0)), end.before.z);
  at.n = pick(end.count, lanes(0.5 * INSIDE), end.count, lanes(0.0));
  return at;
}
#endif

#define ITERATE
#include "(statistics)"
#undef ITERATE
