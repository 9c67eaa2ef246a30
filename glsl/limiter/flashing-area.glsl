// The flash limiter's second pass. Each fragment is one position of a window that spans 10° of vision. It writes the
// share of the window's cells whose luminance has just reversed too soon, in the same direction.

// The two outputs of luminance-changes.glsl.
uniform sampler2D changes[2];

out vec4 share;

const ivec2 WINDOW = ivec2(COLUMNS, ROWS) / 3;

void main() {
  vec2 count = vec2(0.0);
  for (int index = 0; index < WINDOW.x * WINDOW.y; index++) {
    ivec2 cell = ivec2(gl_FragCoord.xy) + ivec2(index % WINDOW.x, index / WINDOW.x);
    vec4 state = texelFetch(changes[1], cell, 0);
    if (texelFetch(changes[0], cell, 0).x < SIMULTANEOUS_SECONDS) count += state.w * vec2(state.z > 0.0, state.z < 0.0);
  }
  share = vec4(max(count.x, count.y) / float(WINDOW.x * WINDOW.y));
}
