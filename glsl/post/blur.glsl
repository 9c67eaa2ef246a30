// One step of a pyramid of blurs: four bilinear taps of `source`, with MIXES mixed over `own`.
uniform sampler2D source;
uniform sampler2D own;
uniform float ownShare;
// 1 over the target's size, and the taps' distance from a texel's middle.
uniform vec2 texel;
uniform vec2 reach;
// Light under x is taken out, with a soft knee, after a gain of y.
uniform vec2 threshold;
// Half of the share of the source's height that can be seen. The rows under a letterbox are not drawn.
uniform float halfOpening;

out vec4 linear;

vec3 brightPart(vec3 color) {
  vec3 light = threshold.y * color;
  return light * smoothstep(0.5 * threshold.x - 1e-4, 1.5 * threshold.x, max(light.r, max(light.g, light.b)));
}

vec3 tap(vec2 at) {
#ifdef READS_FRAME
  // What the bars hide is taken to be a mirror image of what lies beside them.
  float folded = abs(mod(at.y - 0.5 - halfOpening, 4.0 * halfOpening) - 2.0 * halfOpening) - halfOpening;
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
  light = mix(light, textureLod(own, at, 0.0).rgb, ownShare);
#endif
  linear = vec4(light, 1.0);
}
