// Box-filters an image that is kept as four textures ("phases"), one for each corner of its 2×2 blocks. A sample's
// weight is the share of its area that lies in the box, which is up to three samples wide. Such a box reaches at most
// two texels of a phase along each axis, so one bilinear tap of each phase, placed by the ratio of the two weights,
// gives the exact sum.

uniform sampler2D outerPhases[4];
// The box's width, in samples.
uniform float outerBoxWidth;

vec3 filteredPhases(vec2 at) {
  vec2 size = vec2(textureSize(outerPhases[0], 0));
  // The box's middle in texels: x and y in the even phases, and then x and y in the odd phases.
  vec4 place = (at * size).xyxy - vec4(0.25, 0.25, 0.75, 0.75);
  vec4 before = floor(place);
  vec4 past = 2.0 * (place - before);
  float reach = 0.5 * outerBoxWidth + 0.5;
  vec4 afterWeight = clamp(reach - 2.0 + past, 0.0, 1.0);
  vec4 weight = clamp(reach - past, 0.0, 1.0) + afterWeight;
  vec4 tap = (before + 0.5 + afterWeight / max(weight, 1e-6)) / size.xyxy;
  vec3 even = weight.x * textureLod(outerPhases[0], tap.xy, 0.0).rgb + weight.z * textureLod(outerPhases[1], tap.zy, 0.0).rgb;
  vec3 odd = weight.x * textureLod(outerPhases[2], tap.xw, 0.0).rgb + weight.z * textureLod(outerPhases[3], tap.zw, 0.0).rgb;
  return (weight.y * even + weight.w * odd) / (outerBoxWidth * outerBoxWidth);
}
