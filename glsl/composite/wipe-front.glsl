// Finds the two order values between which the wipe's front lies. They are quantiles, so that the wipe covers the
// picture at a steady pace whatever the escape counts are. They are found on the GPU because the live loop never reads
// back.

// The output of wipe-ranks.glsl.
uniform sampler2D ranked;
// The share of the picture that is wholly wiped, and the share that the front has reached.
uniform vec2 shares;

out vec4 front;

void main() {
  vec2 sum = vec2(0.0);
  vec2 weights = vec2(0.0);
  for (int index = 0; index < GRID * GRID; index++) {
    vec2 cell = texelFetch(ranked, ivec2(index % GRID, index / GRID), 0).xy;
    // Neighbours in rank are averaged, or the front would jitter as the picture moves under the grid.
    vec2 weight = max(1.0 - abs(cell.y - shares) * 25.0, 0.0);
    sum += weight * cell.x;
    weights += weight;
  }
  front = vec4(sum / weights, 0.0, 0.0);
}
