// One step of a pyramid of blurs: four bilinear taps of `source`, mixed over `own`.
uniform sampler2D source;
uniform sampler2D own;
uniform float ownShare;
// 1 over the target's size, and the taps' distance from a texel's middle.
uniform vec2 texel;
uniform vec2 reach;
// Light under x is taken out, with a soft knee, after a gain of y.
uniform vec2 threshold;

out vec4 linear;

void main() {
  vec2 at = gl_FragCoord.xy * texel;
  vec2 other = vec2(reach.x, -reach.y);
  vec3 sum = textureLod(source, at + reach, 0.0).rgb + textureLod(source, at - reach, 0.0).rgb;
  sum += textureLod(source, at + other, 0.0).rgb + textureLod(source, at - other, 0.0).rgb;
  vec3 light = 0.25 * threshold.y * sum;
  light *= smoothstep(0.5 * threshold.x - 1e-4, 1.5 * threshold.x, max(light.r, max(light.g, light.b)));
  linear = vec4(mix(light, textureLod(own, at, 0.0).rgb, ownShare), 1.0);
}
