// Turns distances from the set into a map's relief, from 0 to 1. Near the set the relief is proportional to the distance,
// so a small ridge keeps its shape as a zoom enlarges it, and a sample that misses a crest errs by about its own width.
// The distances are those of the map's own field, or with RESAMPLED those of two zoom images. A fragment writes a 2×2 block.
#include "landscape/zoom-images.glsl"
#include "lanes/channels.glsl"

// The attachment that holds the distance, of each field.
uniform sampler2D distances[2];
// The distance at which the relief is a half, in the unit of each field.
uniform vec2 slopeWidths;
uniform vec2 fieldSizes[2];

out vec4 relief;

float distanceAt(sampler2D attachment, ivec2 position) {
  Pixel pixel = pixelAt(position);
#if FIELD_LANES == 4
  return laneOf(texelFetch(attachment, pixel.block, 0), pixel.corner);
#else
  return fetch(attachment, pixel)[DISTANCE];
#endif
}

// The relief of the 2×2 samples of a field from `first` on.
vec4 reliefFrom(sampler2D attachment, ivec2 first, float slopeWidth) {
#if FIELD_LANES == 4 && !defined(RESAMPLED)
  vec4 stored = texelFetch(attachment, first >> 1, 0);
#else
  vec4 stored = vec4(distanceAt(attachment, first), distanceAt(attachment, first + ivec2(1, 0)), distanceAt(attachment, first + ivec2(0, 1)), distanceAt(attachment, first + 1));
#endif
  vec4 setDistance = clamp(stored, 0.0, 1e20);
  return setDistance / (setDistance + slopeWidth);
}

// Full floats cannot be filtered everywhere, so this filters them itself.
float filteredRelief(sampler2D attachment, int image, vec2 corner) {
  vec2 position = 2.0 * gl_FragCoord.xy + corner;
  vec2 place = clamp(onImage(image, position) * fieldSizes[image] - 0.5, vec2(0.0), fieldSizes[image] - 1.01);
  vec4 around = reliefFrom(attachment, ivec2(place), slopeWidths[image]);
  vec2 along = fract(place);
  vec2 row = mix(around.xy, around.zw, along.y);
  return mix(row.x, row.y, along.x);
}

vec4 filteredBlock(sampler2D attachment, int image) {
  vec2 upper = vec2(filteredRelief(attachment, image, vec2(-0.5)), filteredRelief(attachment, image, vec2(0.5, -0.5)));
  return vec4(upper, filteredRelief(attachment, image, vec2(-0.5, 0.5)), filteredRelief(attachment, image, vec2(0.5)));
}

void main() {
#ifdef RESAMPLED
  relief = filteredBlock(distances[0], 0);
  if (innerWeight > 0.0) relief = mix(relief, filteredBlock(distances[1], 1), innerWeight);
#else
  relief = reliefFrom(distances[0], 2 * ivec2(gl_FragCoord.xy), slopeWidths.x);
#endif
}
