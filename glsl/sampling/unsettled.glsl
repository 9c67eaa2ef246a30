// Marks the 2×2 blocks of a picture that more samples would still change.
uniform sampler2D meanLight;
// The samples so far.
uniform float taken;
// In roots of light, which are about even to the eye.
uniform float tolerance;

out vec4 mark;

vec3 rootAt(ivec2 position) {
  return sqrt(texelFetch(meanLight, clamp(position, ivec2(0), textureSize(meanLight, 0) - 1), 0).rgb);
}

// Along four pixels. A bend hides detail between the samples. A slope only costs as much as they are off centre.
vec3 doubtAlong(vec3 before, vec3 first, vec3 second, vec3 after) {
  vec3 bend = max(abs(before - 2.0 * first + second), abs(first - 2.0 * second + after));
  return bend * inversesqrt(taken) + abs(second - first) / taken;
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy) * 2;
  vec3 a = rootAt(at);
  vec3 b = rootAt(at + ivec2(1, 0));
  vec3 c = rootAt(at + ivec2(0, 1));
  vec3 d = rootAt(at + ivec2(1, 1));
  vec3 doubt = doubtAlong(rootAt(at + ivec2(-1, 0)), a, b, rootAt(at + ivec2(2, 0)));
  doubt = max(doubt, doubtAlong(rootAt(at + ivec2(-1, 1)), c, d, rootAt(at + ivec2(2, 1))));
  doubt = max(doubt, doubtAlong(rootAt(at + ivec2(0, -1)), a, c, rootAt(at + ivec2(0, 2))));
  doubt = max(doubt, doubtAlong(rootAt(at + ivec2(1, -1)), b, d, rootAt(at + ivec2(1, 2))));
#ifdef MOVES
  // Where the whole picture changes while the shutter is open, neighbours agree and only the samples differ.
  vec4 mean = texelFetch(meanLight, at, 0);
  float sum = mean.r + mean.g + mean.b;
  doubt += sqrt(max(mean.a - sum * sum, 0.0) / (sum + 0.01)) * 0.3 / taken;
#endif
  mark = vec4(step(tolerance, max(doubt.r, max(doubt.g, doubt.b))));
}
