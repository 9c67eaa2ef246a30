// Toward the light, and halfway between that and the eye. Their x and y are along the plane's axes.
uniform vec3 toLight;
uniform vec3 halfway;
uniform float shine;
// The distance from the set at which the ground has levelled out by half.
uniform float reliefPixels;

// The set as a ridge under a distant light (Blinn, 1977). Level ground keeps its colour, whatever the light's height.
vec3 lit(vec3 color, vec2 outward, float pixels) {
  // Slopes narrower than a pixel would only sparkle.
  float steepness = 1.3 * reliefPixels / (pixels + reliefPixels) * pixels / (pixels + 0.15);
  vec3 normal = normalize(vec3(outward * steepness, 1.0));
  float diffuse = (0.25 + max(dot(normal, toLight), 0.0)) / (0.25 + toLight.z);
  float highlight = pow(max(dot(normal, halfway), 1e-3), 48.0);
  return min(color * diffuse + shine * highlight * mix(color, vec3(1.0), 0.6), 1.0);
}
