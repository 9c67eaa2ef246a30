// For each place of a 10° field, the share of it that has just changed too soon, and in one direction.
uniform sampler2D cells[2];

out vec4 share;

const ivec2 FIELD = ivec2(COLUMNS, ROWS) / 3;

void main() {
  vec2 count = vec2(0.0);
  for (int index = 0; index < FIELD.x * FIELD.y; index++) {
    ivec2 cell = ivec2(gl_FragCoord.xy) + ivec2(index % FIELD.x, index / FIELD.x);
    vec4 state = texelFetch(cells[1], cell, 0);
    if (texelFetch(cells[0], cell, 0).x < SIMULTANEOUS_SECONDS) count += state.w * vec2(state.z > 0.0, state.z < 0.0);
  }
  share = vec4(max(count.x, count.y) / float(FIELD.x * FIELD.y));
}
