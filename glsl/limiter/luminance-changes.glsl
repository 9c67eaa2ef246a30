// The flash limiter's first pass. It divides the picture into a grid of COLUMNS×ROWS cells, and keeps the ages of the
// last five reversals in each cell's luminance.
#include "color/srgb.glsl"

uniform sampler2D frame;
// This pass's outputs for the previous frame, and the time since that frame. The first frame has neither.
uniform sampler2D previous[2];
uniform float seconds;
uniform bool isFirst;

// The ages of the four latest reversals in seconds, the newest first.
layout(location = 0) out vec4 ages;
// x is the age of the fifth reversal. y is the extreme luminance since the latest reversal, z is that reversal's
// direction (1 or −1), and w is 1 if it came too soon.
layout(location = 1) out vec4 state;

// The least change of relative luminance that counts. It is a little under the 0.1 of WCAG 2.3.1, since a cell is only
// sampled at TAPS×TAPS points.
const float MIN_CHANGE = 0.085;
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
  ages = isFirst ? vec4(9.0) : texelFetch(previous[0], cell, 0) + seconds;
  state = isFirst ? vec4(9.0, now, 1.0, 0.0) : texelFetch(previous[1], cell, 0) + vec4(seconds, 0.0, 0.0, 0.0);
  float reversal = (state.y - now) * state.z;
  if (reversal >= MIN_CHANGE) {
    // A reversal comes too soon if it is the sixth within a second, which is one short of breaking the rule.
    state = vec4(ages.w, now, -state.z, float(state.x < 1.0));
    ages = vec4(0.0, ages.xyz);
  } else if (reversal < 0.0) state.y = now;
}
