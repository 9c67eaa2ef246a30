// The colour of clear air, in linear light. It is the sky above the horizon, and the haze below it.
uniform vec3 zenithColor;
uniform vec3 hazeColor;
uniform vec3 glowColor;
uniform vec3 toSun;
// 0 where the sky is transparent, and otherwise 1.
uniform float skyAmount;

// A lobe round the sun, by Schlick's (1994) stand-in for a power.
float sunLobe(vec3 ray, float narrowness) {
  float toward = 0.5 + 0.5 * dot(ray, toSun);
  return toward / (narrowness - (narrowness - 1.0) * toward);
}

// 1 at the horizon and below, and near 0 overhead.
float hazeShare(vec3 ray) {
  float low = 1.0 / (1.0 + 6.0 * max(ray.z, 0.0));
  return low * low * low;
}

vec3 airAlong(vec3 ray) {
  float wide = sunLobe(ray, 7.0);
  float narrow = sunLobe(ray, 300.0);
  float low = hazeShare(ray);
  vec3 air = mix(zenithColor, hazeColor, low) + glowColor * (wide * wide * (0.08 + 0.6 * low) + 0.6 * narrow * narrow);
  // A ray that goes down passes through air that less light reaches. The square leaves no crease at the horizon.
  float down = min(ray.z, 0.0);
  return air / (1.0 + 14.0 * down * down / (1.0 - 3.0 * down));
}
