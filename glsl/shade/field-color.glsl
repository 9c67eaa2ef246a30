// The picture that is one sample of the field.
#include "lanes/channels.glsl"
#include "shade/palette.glsl"

uniform sampler2D field[FIELD_SHEETS];
uniform vec3 interior;
// Colours melt into the interior's from a count of fade.x on, at fade.y a step, so that a moving limit does not pop.
uniform vec2 fade;

vec3 colorAt(Pixel pixel) {
  float escape = CHANNEL_AT(field, 0, pixel);
  return mix(paletteColor(palettePosition(escape)), interior, clamp((escape - fade.x) * fade.y, 0.0, 1.0));
}
