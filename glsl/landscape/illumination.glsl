// The light that falls on a texel of the view map, and the share of it that reaches the eye through the air.
#include "landscape/camera.glsl"

uniform sampler2D shadowMap;
// The direction of the shadow map's rows, over its radius.
uniform vec2 shadowAxis;
uniform vec3 toSun;
// The light of the sun on ground that faces it, and of the sky on level ground.
uniform vec3 sunLight;
uniform vec3 skyLight;
// From 0 for the flat picture's own colours, to 1 for the full light.
uniform float sunAmount;
uniform float shadowAmount;
// The height by which the steepest slope falls over a texel in the middle of the shadow map.
uniform float shadowBlur;
uniform float gloss;
uniform float fogDensity;
uniform float mistDensity;
uniform float farDepth;

// The share of the sun that a point sees.
float sunShareAt(vec3 point, float relief) {
  vec2 turned = vec2(dot(point.xy, shadowAxis), point.y * shadowAxis.x - point.x * shadowAxis.y);
  vec3 shadow = textureLod(shadowMap, 0.5 + 0.5 * contracted(turned), 0.0).xyz;
  // The map errs by up to the fall of the ground over one of its texels, so a shadow's edge is blurred and lowered by that much.
  float blur = shadowBlur * (1.0 + 2.5 * dot(turned, turned)) * (1.0 - relief) * (1.0 - relief) + 1e-3;
  // The penumbra is that of the highest occluder. Another's umbra may lie within it.
  vec2 depths = (shadow.xy - point.z - 0.2 * blur) / (vec2(0.0, shadow.z) + 1.3 * blur);
  return smoothstep(0.0, 1.0, 1.0 - max(depths.x, depths.y));
}

// A texel's relief, and the central differences across and ahead. Each pair of neighbours lies in the texel's own block and one more.
vec3 reliefAround(ivec2 texel) {
  ivec2 block = texel >> 1;
  ivec2 side = 2 * (texel & 1) - 1;
  vec4 own = reliefBlock(block);
  vec4 beside = reliefBlock(max(block + ivec2(side.x, 0), 0));
  vec4 beyond = reliefBlock(max(block + ivec2(0, side.y), 0));
  vec4 row = side.y < 0 ? vec4(own.xy, beside.xy) : vec4(own.zw, beside.zw);
  vec4 column = side.x < 0 ? vec4(own.xz, beyond.xz) : vec4(own.yw, beyond.yw);
  return vec3(side.x < 0 ? row.xy - vec2(0.0, row.w) : row.yz - vec2(0.0, row.x), side.y < 0 ? column.y - column.w : column.z - column.x);
}

vec3 normalOf(vec2 differences, vec2 coordinates, float y) {
  vec2 rise = 0.5 * farHeight * differences / mapStep;
  float rest = 1.0 - mapBend * coordinates.y;
  float perX = rise.x / (1.0 + mapSpread * y);
  return normalize(vec3(-perX, perX * coordinates.x * mapSpread - rise.y * rest * rest * rest, 1.0));
}

// The light is in rgb, and the share in alpha.
vec4 illumination() {
  vec3 around = reliefAround(ivec2(gl_FragCoord.xy));
  vec2 coordinates = mapOrigin + mapStep * gl_FragCoord.xy;
  float y = rowToGround(coordinates.y);
  float relief = around.x;
  vec3 point = vec3(coordinates.x * (1.0 + mapSpread * y), y, farHeight * relief);
  vec3 normal = normalOf(around.yz, coordinates, y);
  vec3 fromEye = vec3(0.0, tilt.x, -tilt.y) + lensPower * vec3(point.xy, point.z - eyeLift);
  float range = length(fromEye);
  vec3 toEye = -fromEye / range;

  float sunShare = mix(1.0, sunShareAt(point, relief), shadowAmount);
  float facing = max(dot(normal, toSun), 0.0) * sunShare;
  vec3 light = mix(vec3(1.0), sunLight * facing + skyLight * (0.35 + 0.65 * normal.z), sunAmount);
  // Schlick's (1994) stand-ins for a highlight's power, and for the Fresnel reflection of the sky.
  float aligned = max(dot(normal, normalize(toSun + toEye + vec3(0.0, 0.0, 1e-4))), 0.0);
  float lobe = aligned / (20.0 - 19.0 * aligned);
  float grazing = 1.0 - clamp(dot(normal, toEye), 0.0, 1.0);
  float grazing2 = grazing * grazing;
  float isWater = 1.0 - smoothstep(0.0, 0.004, relief);
  float reflected = gloss * grazing2 * grazing2 * grazing * (0.1 + 0.8 * isWater);
  light += sunLight * (0.7 * gloss * facing * lobe * lobe);

  float lowness = farHeight < 0.0 ? relief : 1.0 - relief;
  float lowness2 = lowness * lowness;
  float beyond = max(range - 0.7, 0.0);
  float thickness = fogDensity * beyond * sqrt(beyond) + mistDensity * lowness2 * lowness2 * range;
  float clear = exp2(-thickness) * (1.0 - reflected) * (1.0 - smoothstep(0.55 * farDepth, 0.97 * farDepth, depthAt(y, 0.0)));
  return vec4(light, clear);
}
