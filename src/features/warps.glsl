// Warps move each pixel's position before it is iterated, so the picture stays sharp. Positions are from the picture's middle,
// with y down, and its shorter side runs from −1 to 1. Each warp is the identity at an amount of 0, and is continuous at any amount.
#include "formula/functions.glsl"

// Mirrors slide in from beyond the corner, so that nothing is smeared on the way: these are their distances from the middle.
uniform float mirrorPlace;
uniform float wedgePlace;
// The direction of the kaleidoscope's first mirror, and the angle from each mirror to the next.
uniform vec2 wedgeAxis;
uniform float wedgeAngle;
uniform float tunnel;
uniform float tunnelTravel;
// The cosine and the sine of the angle by which the Riemann sphere is turned. A right angle swaps 0 and ∞.
uniform vec2 inversion;

const float INVERSION_RADIUS = 0.6;

// A triangle wave, which rises from 0 to 1 and falls back as x grows by 1.
lanes triangleWave(lanes x) { return 1.0 - abs(2.0 * fract(x) - 1.0); }

// A position after the mirror and the kaleidoscope, with x along the kaleidoscope's first mirror.
Complex foldedByMirrors(Complex place) {
  Complex at = Complex(min(place.re, 2.0 * mirrorPlace - place.re), place.im);

  Complex turned = multiply(at, splat(vec2(wedgeAxis.x, -wedgeAxis.y)));
  turned.im = min(turned.im, 2.0 * wedgePlace - turned.im);
  lanes folded = -wedgeAngle * triangleWave(0.5 * argument(turned) / wedgeAngle);
  return choose(mask(wedgePlace > 0.0), turned, scale(cis(folded), sqrt(norm(turned))));
}

Complex warp(Complex place) {
  Complex at = multiply(foldedByMirrors(place), splat(wedgeAxis));

  lanes radius = max(sqrt(norm(at)), 1e-4);
  at = scale(at, mix(lanes(1.0), (0.15 + triangleWave(0.5 / radius + tunnelTravel)) / radius, tunnel));

  // The inversion is a Möbius map.
  Complex numerator = Complex(at.re * inversion.x + INVERSION_RADIUS * inversion.y, at.im * inversion.x);
  Complex denominator = subtract(splat(vec2(inversion.x, 0.0)), scale(at, lanes(inversion.y / INVERSION_RADIUS)));
  return scale(multiply(numerator, Complex(denominator.re, -denominator.im)), 1.0 / max(norm(denominator), 1e-9));
}
