// The post pass: applies the effects to a frame in linear light, and with TITLES lays the titles over the result.
// src/passes/post.ts lists the effects' files, and defines the two macros that call their functions.
#include "color/srgb.glsl"
#include "composite/titles.glsl"
#include "post/post-pixel.glsl"
#include "post/sharpen.glsl"
#include "(effects)"

// Light that is too bright for one primary spills into the other two, so that highlights burn to white.
vec3 toneMapped(vec3 light) {
  return min(light + 0.2 * max(max(light.r, max(light.g, light.b)) - 1.0, 0.0), 1.0);
}

vec3 colorAt(Pixel source) {
  vec2 position = vec2(positionOf(source)) + corner + 0.5;
  PostPixel pixel = PostPixel(fetchLight(frame, source), vec3(0.0), position, position / size);
  EFFECTS_BEFORE_TONE_MAPPING(pixel)
  pixel.light = toneMapped(pixel.light + pixel.glare);
  EFFECTS_AFTER_TONE_MAPPING(pixel)
  return withTitles(encodeSrgb(pixel.light), source);
}
