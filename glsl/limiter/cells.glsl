// Follows the luminance of each cell of the picture, and keeps the ages of its last five opposite changes.
#include "color/srgb.glsl"

uniform sampler2D frame;
// Attachment 0 has the four latest ages, in seconds. Attachment 1 has the fifth, the furthest luminance since the last change, that
// change's direction, and whether it came too soon.
uniform sampler2D before[2];
uniform float seconds;
uniform bool isFirst;

layout(location = 0) out vec4 ages;
layout(location = 1) out vec4 state;

// A little under the 0.1 of WCAG 2.3.1, since the cells are only sampled.
const float LEAST_CHANGE = 0.085;
const int TAPS = 6;

float luminance() {
  vec3 sum = vec3(0.0);
  for (int tap = 0; tap < TAPS * TAPS; tap++) {
    vec2 at = floor(gl_FragCoord.xy) + (vec2(tap % TAPS, tap / TAPS) + 0.5) / float(TAPS);
    vec3 color = textureLod(frame, at / vec2(COLUMNS, ROWS), 0.0).rgb;
    sum += decodeSrgb(color);
  }
  return dot(sum, vec3(0.2126, 0.7152, 0.0722)) / float(TAPS * TAPS);
}

void main() {
  float now = luminance();
  ivec2 cell = ivec2(gl_FragCoord.xy);
  ages = isFirst ? vec4(9.0) : texelFetch(before[0], cell, 0) + seconds;
  state = isFirst ? vec4(9.0, now, 1.0, 0.0) : texelFetch(before[1], cell, 0) + vec4(seconds, 0.0, 0.0, 0.0);
  float back = (state.y - now) * state.z;
  if (back >= LEAST_CHANGE) {
    // The sixth within a second: one short of too many.
    state = vec4(ages.w, now, -state.z, float(state.x < 1.0));
    ages = vec4(0.0, ages.xyz);
  } else if (back < 0.0) state.y = now;
}
