// Turns distances from the set into a map's relief, from 0 to 1. Near the set the relief is proportional to the distance,
// so a small ridge keeps its shape as a zoom enlarges it, and a sample that misses a crest errs by about its own width.
// The distances are those of the map's own field, or with RESAMPLED those of two zoom images.
#include "landscape/zoom-images.glsl"
#include "lanes/channels.glsl"

// The attachment that holds the distance, of each field.
uniform sampler2D distances[2];
// The distance at which the relief is a half, in the unit of each field.
uniform vec2 slopeWidths;
uniform vec2 fieldSizes[2];

out vec4 relief;

float reliefOf(sampler2D attachment, ivec2 position, float slopeWidth) {
  Pixel pixel = pixelAt(position);
#if FIELD_LANES == 4
  float stored = laneOf(texelFetch(attachment, pixel.block, 0), pixel.corner);
#else
  float stored = fetch(attachment, pixel)[DISTANCE];
#endif
  float setDistance = clamp(stored, 0.0, 1e20);
  return setDistance / (setDistance + slopeWidth);
}

// Full floats cannot be filtered everywhere, so this filters them itself.
float filteredRelief(sampler2D attachment, int image) {
  vec2 place = clamp(onImage(image) * fieldSizes[image] - 0.5, vec2(0.0), fieldSizes[image] - 1.01);
  ivec2 first = ivec2(place);
  vec2 along = fract(place);
  float width = slopeWidths[image];
  float upper = mix(reliefOf(attachment, first, width), reliefOf(attachment, first + ivec2(1, 0), width), along.x);
  float lower = mix(reliefOf(attachment, first + ivec2(0, 1), width), reliefOf(attachment, first + ivec2(1, 1), width), along.x);
  return mix(upper, lower, along.y);
}

void main() {
#ifdef RESAMPLED
  float value = filteredRelief(distances[0], 0);
  if (innerWeight > 0.0) value = mix(value, filteredRelief(distances[1], 1), innerWeight);
  relief = vec4(value);
#else
  relief = vec4(reliefOf(distances[0], ivec2(gl_FragCoord.xy), slopeWidths.x));
#endif
}
