// The sky, in linear light. Below the horizon it is the colour of the haze.
uniform vec3 zenithColor;
uniform vec3 hazeColor;
uniform vec3 glowColor;
uniform vec3 toSun;
uniform float cloudAmount;
// The direction of the screen's right in the plane, so that the clouds turn with the land.
uniform vec2 cloudAxis;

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

// The thickness of a layer of cloud that is too far away to move with the camera, from 0 to 1.
float cloudAlong(vec3 ray) {
  vec2 at = mat2(cloudAxis, -cloudAxis.y, cloudAxis.x) * ray.xy * (1.3 / (ray.z + 0.09));
  const mat2 OCTAVE = mat2(1.8, 1.2, -1.2, 1.8);
  float noise = 0.0;
  float weight = 0.53;
  for (int octave = 0; octave < 4; octave++) {
    noise += weight * valueNoise(at);
    at = OCTAVE * at;
    weight *= 0.5;
  }
  return smoothstep(0.0, 0.45, noise - 0.7 + 0.45 * cloudAmount) * smoothstep(0.0, 0.12, ray.z) * min(4.0 * cloudAmount, 1.0);
}

vec3 skyAlong(vec3 ray) {
  float up = max(ray.z, 0.0);
  float toward = 0.5 + 0.5 * dot(ray, toSun);
  float wide = toward / (7.0 - 6.0 * toward);
  float narrow = toward / (300.0 - 299.0 * toward);
  float low = 1.0 / (1.0 + 6.0 * up);
  low *= low * low;
  vec3 sky = mix(zenithColor, hazeColor, low) + glowColor * (wide * wide * (0.12 + 0.6 * low) + 0.6 * narrow * narrow);
  // Valleys look down into air that the sun does not reach.
  sky *= 1.0 / (1.0 - 3.0 * min(ray.z, 0.0));
  if (ray.z <= 0.0) return sky;
  sky += (glowColor + glowColor.g) * smoothstep(0.99985, 0.99995, toward) * smoothstep(0.0, 0.02, up);
  float cloud = cloudAlong(ray);
  vec3 cloudColor = mix(hazeColor * 0.8 + glowColor * (0.1 + wide), 0.7 * mix(zenithColor, hazeColor, 0.6 * low + 0.06), cloud);
  return mix(sky, cloudColor, 0.85 * cloud);
}
