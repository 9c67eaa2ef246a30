// Colours a sample of the field, in sRGB values. Each look is compiled in only while its amount is over 0.
#include "lanes/field-sample.glsl"
#include "shade/lighting.glsl"
#include "shade/palette.glsl"

uniform vec3 interior;
// Colours melt into the interior's from a count of fade.x on, at fade.y a step, so that a moving limit does not pop.
uniform vec2 fade;
// For transparency: a factor and an addend for the exterior, and for the interior.
uniform vec4 cutout;
// The amounts.
uniform float outline;
uniform float light;
uniform float trap;
uniform float stripes;
uniform float decomposition;
uniform float interiorShading;

// Not 1 in a zoom image, whose samples are finer than the pixels of the frames that are made of it.
uniform float pixelsPerSample;
uniform vec3 outlineColor;
uniform float outlinePixels;
uniform float trapWidth;
uniform float turnsAtOnePixel;
uniform float turnsPerHalving;
uniform float countShare;

// Dark far from the trap. Long orbits all come close, so the palette goes by the logarithm of the gap.
Color trapColor(lanes gap) {
  lanes closeness = log2(1.0 + trapWidth / (gap + 1e-12));
  return scale(paletteColor(shifted(0.3 * sqrt(closeness) - 0.08)), smoothstep(-0.2, 0.6, closeness));
}

Color exteriorColor(FieldSample point) {
  lanes position = shifted(countShare * turnsOf(point.count));
#ifdef DISTANCE
  lanes pixels = point.gap * pixelsPerSample;
#endif
#ifdef COLORS_BY_DISTANCE
  // Far below a pixel the distance is noise, so the colours slow down there.
  position += turnsAtOnePixel - turnsPerHalving * log2(pixels + 0.01);
#endif
#ifdef STRIPE
  lanes stripe = stripes * point.stripe;
  position += stripe * (0.18 * paletteScale);
#endif
  Color color = paletteColor(position);
#ifdef STRIPE
  color = brighten(color, 1.0 + 0.75 * stripe, lanes(0.0));
#endif
#ifdef TRAP
  color = blend(color, trapColor(point.trap), lanes(trap));
#endif
#ifdef CELL
  color = scale(color, 1.0 - 0.75 * decomposition * point.cell);
#endif
#ifdef OUTWARD
  color = blend(color, lit(color, point.outward, pixels), lanes(light));
#endif
#ifdef OUTLINE
  color = blend(color, splat(outlineColor), outline * (1.0 - smoothstep(0.0, 1.0, sqrt(pixels / outlinePixels))));
#endif
  return color;
}

Color interiorColor(FieldSample point) {
#if defined(INNER_TRAP)
  Color shaded = trapColor(point.trap);
#elif defined(INNER_ANGLE)
  Color shaded = paletteColor(point.inner + 1.0 + paletteOffset);
#elif defined(INNER_PERIOD)
  // Steps of the golden ratio keep near periods far apart.
  Color shaded = paletteColor(fract(point.inner * 0.618034) + paletteOffset);
#elif defined(INNER)
  Color shaded = paletteColor(shifted(-0.09 * point.inner - 0.05));
#endif
#if defined(INNER) || defined(INNER_TRAP)
  return blend(splat(interior), shaded, lanes(interiorShading));
#else
  return splat(interior);
#endif
}

Color shade(FieldSample point) {
  Color outer = exteriorColor(point);
  Color inner = interiorColor(point);
#ifdef CUTOUT
  outer = brighten(outer, lanes(cutout.x), lanes(cutout.y));
  inner = brighten(inner, lanes(cutout.z), lanes(cutout.w));
#endif
  return blend(outer, inner, clamp((point.count - fade.x) * fade.y, 0.0, 1.0));
}
