// Draws the rows above the horizon: the air, the sun and a layer of cloud, in linear light. The eye is above all of the land, so no
// ray that rises meets any. Alpha is the order of a wipe.
#include "landscape/air.glsl"
#include "landscape/screen.glsl"

uniform float cloudAmount;
// The direction of the screen's right in the plane, so that the clouds turn with the land.
uniform vec2 cloudAxis;

out vec4 light;

float cloudHash(ivec2 cell) {
  uint bits = uint(cell.x + 4096) * 0x9e3779b1u ^ uint(cell.y + 4096) * 0x85ebca6bu;
  return float(((bits ^ (bits >> 15)) * 0x2c1b3c6du) >> 16) / 65535.0;
}

float valueNoise(vec2 at) {
  ivec2 cell = ivec2(floor(at));
  vec2 along = smoothstep(0.0, 1.0, fract(at));
  float near = mix(cloudHash(cell), cloudHash(cell + ivec2(1, 0)), along.x);
  return mix(near, mix(cloudHash(cell + ivec2(0, 1)), cloudHash(cell + ivec2(1, 1)), along.x), along.y);
}

// Fractal noise on a layer that is too far away to move with the camera. y is the same noise a little nearer to the sun.
vec2 cloudNoise(vec3 ray) {
  mat2 toLayer = mat2(cloudAxis, -cloudAxis.y, cloudAxis.x);
  vec2 at = toLayer * ray.xy * (1.3 / (ray.z + 0.09));
  vec2 sunward = toLayer * toSun.xy * 0.12;
  const mat2 OCTAVE = mat2(1.8, 1.2, -1.2, 1.8);
  vec2 noise = vec2(0.0);
  float weight = 0.5;
  for (int octave = 0; octave < 5; octave++) {
    float own = valueNoise(at);
    noise += weight * vec2(own, octave < 2 ? valueNoise(at + sunward) : 0.5);
    at = OCTAVE * at;
    sunward = OCTAVE * sunward;
    weight *= 0.52;
  }
  return noise;
}

void main() {
  vec2 screen = screenAt(vec2(0.0));
  vec3 ray = rayThrough(screen);
  vec3 air = airAlong(ray);
  float sun = (1.0 - smoothstep(0.018, 0.026, distance(ray, toSun))) * smoothstep(0.0, 0.02, ray.z);
  vec2 noise = cloudNoise(ray);
  float thickness = smoothstep(0.0, 0.35, noise.x - 0.72 + 0.45 * cloudAmount);
  // A cloud is lit where it thins toward the sun.
  float sunlit = clamp(0.3 + 4.0 * (noise.x - noise.y) - 0.35 * thickness, 0.0, 1.0);
  vec3 cloud = 0.65 * air + sunlit * (0.45 * hazeColor + glowColor * (0.04 + sunLobe(ray, 14.0)));
  float cover = thickness * smoothstep(0.0, 0.12, ray.z) * min(4.0 * cloudAmount, 1.0);
  light = vec4(skyAmount * mix(air + sun * (glowColor + 1.0), cloud, cover), skyOrder(screen));
}
