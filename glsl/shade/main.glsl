// Colours one sample of the field. With FINISH that is the picture; without, linear light to be averaged.
#include "lanes/channels.glsl"
#include "output/finish.glsl"
#include "shade/palette.glsl"

uniform sampler2D field[FIELD_SHEETS];
uniform vec3 interior;
// Colours melt into the interior's from a count of fade.x on, at fade.y a step, so that a moving limit does not pop.
uniform vec2 fade;

out vec4 color;

void main() {
  float escape = CHANNEL_AT(field, 0, picturePixel());
  vec3 light = mix(paletteColor(palettePosition(escape)), interior, clamp((escape - fade.x) * fade.y, 0.0, 1.0));
  if (escape >= INSIDE) light = interior;
#ifdef FINISH
  color = finish(light);
#else
  color = vec4(light, 1.0);
#endif
}
