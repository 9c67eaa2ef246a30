// An output for the deferred pass that colours the view map. It lights each texel and dims it by the air between it and the eye.
// Alpha is the share of the light that comes from that air, to which glsl/landscape/view.glsl gives the sky's colour.
#include "color/srgb.glsl"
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
// The height over which a shadow's edge is blurred at least, near the origin. It hides the shadow map's coarseness.
uniform float shadowBlur;
uniform float gloss;
uniform float fogDensity;
uniform float mistDensity;
uniform float farDepth;

out vec4 lit;

// The share of the sun that a point sees.
float sunShareAt(vec3 point) {
  vec2 turned = vec2(dot(point.xy, shadowAxis), point.y * shadowAxis.x - point.x * shadowAxis.y);
  vec2 heights = textureLod(shadowMap, 0.5 + 0.5 * contracted(turned), 0.0).xy;
  // The blur grows as the map's texels do.
  float blur = shadowBlur * (1.0 + 2.5 * dot(turned, turned));
  return smoothstep(0.0, 1.0, (point.z - heights.x + 1.3 * blur) / (heights.y - heights.x + blur));
}

// The normal, from the differences between a texel's neighbours.
vec3 normalAt(ivec2 texel, vec2 coordinates, float y) {
  float perColumn = reliefAt(texel + ivec2(1, 0)) - reliefAt(texel - ivec2(1, 0));
  float perRow = reliefAt(texel + ivec2(0, 1)) - reliefAt(texel - ivec2(0, 1));
  vec2 rise = 0.5 * farHeight * vec2(perColumn, perRow) / mapStep;
  float rest = 1.0 - mapBend * coordinates.y;
  float perX = rise.x / (1.0 + mapSpread * y);
  return normalize(vec3(-perX, perX * coordinates.x * mapSpread - rise.y * rest * rest * rest, 1.0));
}

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
#ifdef HAS_LIGHT
  vec3 albedo = lightAt(pixelAt(texel));
#else
  vec3 albedo = decodeSrgb(colorAt(pixelAt(texel)));
#endif
  vec2 coordinates = mapOrigin + mapStep * gl_FragCoord.xy;
  float y = rowToGround(coordinates.y);
  float relief = reliefAt(texel);
  vec3 point = vec3(coordinates.x * (1.0 + mapSpread * y), y, farHeight * relief);
  vec3 normal = normalAt(texel, coordinates, y);
  vec3 fromEye = vec3(0.0, tilt.x, -tilt.y) + lensPower * vec3(point.xy, point.z - eyeLift);
  float range = length(fromEye);
  vec3 toEye = -fromEye / range;

  float sunShare = mix(1.0, sunShareAt(point), shadowAmount);
  float facing = max(dot(normal, toSun), 0.0) * sunShare;
  vec3 light = mix(vec3(1.0), sunLight * facing + skyLight * (0.35 + 0.65 * normal.z), sunAmount);
  // Schlick's (1994) stand-ins for a highlight's power, and for the Fresnel reflection of the sky.
  float aligned = max(dot(normal, normalize(toSun + toEye + vec3(0.0, 0.0, 1e-4))), 0.0);
  float lobe = aligned / (20.0 - 19.0 * aligned);
  float grazing = 1.0 - clamp(dot(normal, toEye), 0.0, 1.0);
  float grazing2 = grazing * grazing;
  float isWater = 1.0 - smoothstep(0.0, 0.004, relief);
  float reflected = gloss * grazing2 * grazing2 * grazing * (0.1 + 0.8 * isWater);
  vec3 color = albedo * light + sunLight * (0.12 * gloss * facing * lobe * lobe) * (0.25 + albedo);
  // Slopes that face a low sun get several times the light of level ground. A shoulder keeps their form from being clipped.
  vec3 excess = max(color - 0.55, 0.0);
  color -= sunAmount * excess * excess / (excess + 0.5);

  float lowness = farHeight < 0.0 ? relief : 1.0 - relief;
  float lowness2 = lowness * lowness;
  float beyond = max(range - 0.7, 0.0);
  float thickness = fogDensity * beyond * sqrt(beyond) + mistDensity * lowness2 * lowness2 * range;
  float clear = exp2(-thickness) * (1.0 - reflected) * (1.0 - smoothstep(0.4 * farDepth, 0.95 * farDepth, depthAt(y, 0.0)));
  lit = vec4(color * clear, 1.0 - clear);
}
