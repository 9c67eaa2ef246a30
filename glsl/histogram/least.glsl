// Finds the least count of each row of samples, or with OF_ROWS the least of those. It writes that count, with a weight of 1.
uniform sampler2D samples;
uniform float limit;

out vec4 least;

void main() {
  float count = limit;
  int index = 0;
  do {
#ifdef OF_ROWS
    vec2 weighted = texelFetch(samples, ivec2(index, 0), 0).xy;
#else
    vec2 weighted = texelFetch(samples, ivec2(index, gl_FragCoord.x), 0).xy;
#endif
    // A faint sample counts as higher than it is, so that the result does not jump as a sample fades in.
    count = min(count, weighted.x + (1.0 - weighted.y) / max(weighted.y, 1e-12));
    index += 1;
  } while (index < LATTICE_SIDE);
  least = vec4(count, 1.0, 0.0, 0.0);
}
