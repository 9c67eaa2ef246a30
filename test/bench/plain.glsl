#version 300 es
precision highp float;

uniform bool isJulia;
uniform vec2 c;
uniform vec2 center;
uniform vec2 middle;
uniform float pixelStep;
uniform int iterations;
uniform float bailout;

out vec4 color;

void main() {
  vec2 point = center + (gl_FragCoord.xy - middle) * pixelStep;
  vec2 z = isJulia ? point : vec2(0.0);
  vec2 constant = isJulia ? c : point;
  int n = 0;
#ifdef NEWTON
  // z - (z^3 - 1) / 3z^2 is (2z + 1 / z^2) / 3.
  vec2 move = vec2(1.0);
  for (; n < iterations; n++) {
    if (dot(move, move) < 1e-6) break;
    vec2 squared = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y);
    move = (vec2(squared.x, -squared.y) / dot(squared, squared) - z) / 3.0;
    z += move;
  }
  float escape = float(n) + 1.0 + log2(log2(1e-6) / log2(dot(move, move) + 1e-30));
#else
  vec2 previous = vec2(0.0);
  for (; n < iterations; n++) {
    if (dot(z, z) > bailout * bailout) break;
    vec2 next = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + constant;
#ifdef PHOENIX
    next -= 0.5 * previous;
    previous = z;
#endif
    z = next;
  }
  float escape = float(n) + 1.0 + log2(2.0 * log2(bailout) / log2(dot(z, z)));
#endif
  color = vec4(n == iterations ? vec3(0.0) : 0.5 + 0.5 * cos(0.7 * sqrt(escape + 2.0) + vec3(2.0, 2.6, 3.0)), 1.0);
}
