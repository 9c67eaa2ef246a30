// The picture that is one sample of the field. Each look is compiled in only while its amount is over 0.
#include "lanes/channels.glsl"
#include "shade/lighting.glsl"
#include "shade/palette.glsl"

uniform sampler2D field[FIELD_SHEETS];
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

// Not 1 in a keyframe, whose samples are finer than the pixels of the frames that are made of it.
uniform float pixelsASample;
uniform vec3 outlineColor;
uniform float outlinePixels;
uniform float trapWidth;
uniform float turnsAtOnePixel;
uniform float turnsAHalving;
uniform float countShare;

// Dark far from the trap. Long orbits all come close, so the palette goes by the logarithm of the gap.
vec3 trapColor(float gap) {
  float closeness = log2(1.0 + trapWidth / (gap + 1e-12));
  return paletteColor(shifted(0.3 * sqrt(closeness) - 0.08)) * smoothstep(-0.2, 0.6, closeness);
}

vec3 exteriorColor(Pixel pixel, float escape) {
  float position = shifted(countShare * turnsOf(escape));
#ifdef DISTANCE
  float pixels = CHANNEL_AT(field, DISTANCE, pixel) * pixelsASample;
  // Far below a pixel the distance is noise, so the colours slow down there.
  position += turnsAtOnePixel - turnsAHalving * log2(pixels + 0.01);
#endif
#ifdef STRIPE
  float stripe = stripes * CHANNEL_AT(field, STRIPE, pixel);
  position += 0.18 * stripe * paletteScale;
#endif
  vec3 color = paletteColor(position);
#ifdef STRIPE
  color = min(color * (1.0 + 0.75 * stripe), 1.0);
#endif
#ifdef TRAP
  color = mix(color, trapColor(CHANNEL_AT(field, TRAP, pixel)), trap);
#endif
#ifdef CELL
  color *= 1.0 - 0.75 * decomposition * CHANNEL_AT(field, CELL, pixel);
#endif
#ifdef OUTWARD
  vec2 outward = vec2(CHANNEL_AT(field, OUTWARD, pixel), CHANNEL_AT(field, OUTWARD + 1, pixel));
  color = mix(color, lit(color, outward, pixels), light);
#endif
#ifdef DISTANCE
  color = mix(color, outlineColor, outline * (1.0 - smoothstep(0.0, 1.0, sqrt(pixels / outlinePixels))));
#endif
  return color;
}

vec3 interiorColor(Pixel pixel) {
#if defined(INNER_TRAP)
  vec3 shaded = trapColor(CHANNEL_AT(field, TRAP, pixel));
#elif defined(INNER_ANGLE)
  vec3 shaded = paletteColor(CHANNEL_AT(field, INNER, pixel) + 1.0 + paletteOffset);
#elif defined(INNER_PERIOD)
  // Steps of the golden ratio keep near periods far apart.
  vec3 shaded = paletteColor(fract(CHANNEL_AT(field, INNER, pixel) * 0.618034) + paletteOffset);
#elif defined(INNER)
  vec3 shaded = paletteColor(shifted(-0.09 * CHANNEL_AT(field, INNER, pixel) - 0.05));
#endif
#if defined(INNER) || defined(INNER_TRAP)
  return mix(interior, shaded, interiorShading);
#else
  return interior;
#endif
}

vec3 colorAt(Pixel pixel) {
  float escape = CHANNEL_AT(field, 0, pixel);
  float inside = clamp((escape - fade.x) * fade.y, 0.0, 1.0);
#ifdef CUTOUT
  return mix(exteriorColor(pixel, escape) * cutout.x + cutout.y, interiorColor(pixel) * cutout.z + cutout.w, inside);
#else
  return mix(exteriorColor(pixel, escape), interiorColor(pixel), inside);
#endif
}
