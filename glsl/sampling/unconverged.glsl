// Writes a sample mask for adaptive sampling: 1 for each 2×2 block of a picture that more samples would still change.

// The mean of the samples so far, as glsl/output/linear.glsl writes them.
uniform sampler2D meanLight;
uniform float samplesTaken;
// The error that a pixel may keep, in square roots of light, which are roughly perceptual.
uniform float tolerance;

out vec4 needsSamples;

vec3 rootAt(ivec2 position) {
  return sqrt(texelFetch(meanLight, clamp(position, ivec2(0), textureSize(meanLight, 0) - 1), 0).rgb);
}

// Estimates the error of the middle two of four pixels in a line. A second difference means that there is detail
// between the samples. A first difference only matters as far as the samples' mean position is off the pixel's centre.
vec3 errorAlong(vec3 before, vec3 first, vec3 second, vec3 after) {
  vec3 bend = max(abs(before - 2.0 * first + second), abs(first - 2.0 * second + after));
  return bend * inversesqrt(samplesTaken) + abs(second - first) / samplesTaken;
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy) * 2;
  vec3 a = rootAt(at);
  vec3 b = rootAt(at + ivec2(1, 0));
  vec3 c = rootAt(at + ivec2(0, 1));
  vec3 d = rootAt(at + ivec2(1, 1));
  vec3 error = errorAlong(rootAt(at + ivec2(-1, 0)), a, b, rootAt(at + ivec2(2, 0)));
  error = max(error, errorAlong(rootAt(at + ivec2(-1, 1)), c, d, rootAt(at + ivec2(2, 1))));
  error = max(error, errorAlong(rootAt(at + ivec2(0, -1)), a, c, rootAt(at + ivec2(0, 2))));
  error = max(error, errorAlong(rootAt(at + ivec2(1, -1)), b, d, rootAt(at + ivec2(1, 2))));
#ifdef MOTION_BLUR
  // Where the whole picture changes while the shutter is open, neighbouring pixels agree, and only the variance of a
  // pixel's own samples shows the error.
  vec4 mean = texelFetch(meanLight, at, 0);
  float sum = mean.r + mean.g + mean.b;
  error += sqrt(max(mean.a - sum * sum, 0.0) / (sum + 0.01)) * 0.3 / samplesTaken;
#endif
  needsSamples = vec4(step(tolerance, max(error.r, max(error.g, error.b))));
}
