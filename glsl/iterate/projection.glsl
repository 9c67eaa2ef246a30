// Finds the pixel of the flat picture that a pixel of a globe, a dome master or a panorama shows. The flat picture is
// wrapped on a sphere by the stereographic projection. That keeps angles, so distances and slopes are measured on the
// sphere's surface, where an outline has one width everywhere. src/values/projection.ts does the same sums for a pointer.
#include "formula/real.glsl"

#ifdef PROJECTED
// The disc's radius twice, or half of a panorama's width and height.
uniform vec2 pixelsPerUnit;
uniform float radiansPerPixel;
// The tilt is the Möbius map (αζ + β)/(α − β̄ζ).
uniform float tiltAlpha;
uniform vec2 tiltBeta;

// Positions have y down.
struct SpherePoint {
  // The stereographic coordinate ζ, which is 0 at the centre, and of size 1 on the equator.
  Complex position;
  // The unit vector along which ζ moves for a step to the right on the sphere's surface.
  Complex right;
};

Complex conjugate(Complex z) { return Complex(z.re, -z.im); }

// `at` runs from −1 to 1 across the disc, or the panorama. The disc's edge stands in for all that is beyond it.
SpherePoint untilted(Complex at) {
#ifdef DISC
  lanes radius = max(sqrt(norm(at)), 1e-12);
  lanes clamped = min(radius, 1.0);
#ifdef GLOBE
  lanes size = clamped / (1.0 + sqrt(1.0 - clamped * clamped));
#else
  Complex halfAngle = cis(0.25 * PI * clamped);
  lanes size = halfAngle.im / halfAngle.re;
#endif
  return SpherePoint(scale(at, size / radius), splat(vec2(1.0, 0.0)));
#else
  // The two sines are each precise at the pole where they vanish.
  lanes size = cis(0.25 * PI * (1.0 - at.im)).im / max(cis(0.25 * PI * (1.0 + at.im)).im, 1e-7);
  Complex direction = cis(PI * at.re);
  return SpherePoint(scale(direction, size), timesI(direction));
#endif
}

SpherePoint onSphere(Complex at) {
  SpherePoint seen = untilted(at);
  Complex numerator = add(scale(seen.position, lanes(tiltAlpha)), splat(tiltBeta));
  Complex denominator = subtract(splat(vec2(tiltAlpha, 0.0)), multiply(conjugate(splat(tiltBeta)), seen.position));
  // At infinity itself, a point very near to it is taken.
  denominator.re = pick(norm(denominator), lanes(1e-14), lanes(1e-7), denominator.re);
  Complex reciprocal = scale(conjugate(denominator), 1.0 / norm(denominator));
  // The map's derivative is the square of that reciprocal.
  Complex turn = multiply(conjugate(denominator), reciprocal);
  return SpherePoint(multiply(numerator, reciprocal), multiply(seen.right, turn));
}

// The length in ζ of one pixel's angle on the sphere.
lanes pixelLengthAt(SpherePoint point) { return 0.5 * radiansPerPixel * (1.0 + norm(point.position)); }
#endif
