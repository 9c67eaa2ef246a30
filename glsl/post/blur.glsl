// One level of the glow pyramid: the mean of four bilinear taps of `source`. See src/gpu/post/glow-pyramid.ts.

uniform sampler2D source;
// For MIXES, on the way up the pyramid: this level's texture from the way down, and its weight in the result.
uniform sampler2D sameLevel;
uniform float sameLevelShare;
// The size of one texel of the target, and the taps' offset from a texel's middle, both in texture coordinates.
uniform vec2 texel;
uniform vec2 reach;
// Light is multiplied by y, and then what is under x is removed, with a soft knee.
uniform vec2 threshold;
// For READS_FRAME: half of the share of the frame's height that is visible. The rows under a letterbox are not drawn.
uniform float halfVisibleHeight;

out vec4 linear;

vec3 brightPart(vec3 color) {
  vec3 light = threshold.y * color;
  return light * smoothstep(0.5 * threshold.x - 1e-4, 1.5 * threshold.x, max(light.r, max(light.g, light.b)));
}

vec3 tap(vec2 at) {
#ifdef READS_FRAME
  // The rows under the letterbox are taken to be a mirror image of the visible rows beside them.
  float folded = abs(mod(at.y - 0.5 - halfVisibleHeight, 4.0 * halfVisibleHeight) - 2.0 * halfVisibleHeight) - halfVisibleHeight;
  vec3 light = textureLod(source, vec2(at.x, 0.5 + folded), 0.0).rgb;
#else
  vec3 light = textureLod(source, at, 0.0).rgb;
#endif
#ifdef THRESHOLDS_TAPS
  return brightPart(light);
#else
  return light;
#endif
}

void main() {
  vec2 at = gl_FragCoord.xy * texel;
  vec2 other = vec2(reach.x, -reach.y);
  vec3 light = 0.25 * (tap(at + reach) + tap(at - reach) + tap(at + other) + tap(at - other));
#ifdef THRESHOLDS_MEAN
  light = brightPart(light);
#endif
#ifdef MIXES
  light = mix(light, textureLod(sameLevel, at, 0.0).rgb, sameLevelShare);
#endif
  linear = vec4(light, 1.0);
}
