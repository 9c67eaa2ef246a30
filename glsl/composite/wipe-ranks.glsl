// Samples the wipe's order on a grid of GRID×GRID points. For each point it writes the order value, and the share of
// the grid that is wiped before that point.
uniform sampler2D order;

out vec4 ranked;

float orderAt(ivec2 cell) { return textureLod(order, (vec2(cell) + 0.5) / float(GRID), 0.0).r; }

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy);
  float value = orderAt(own);
  float earlier = 0.5;
  for (int index = 0; index < GRID * GRID; index++) {
    float other = orderAt(ivec2(index % GRID, index / GRID));
    earlier += float(other < value || (other == value && index < own.y * GRID + own.x));
  }
  ranked = vec4(value, earlier / float(GRID * GRID), 0.0, 0.0);
}
