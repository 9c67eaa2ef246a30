// Blinn-Phong lighting (Blinn, 1977) of a relief whose ridge is the set. Level ground keeps its colour at any light height.
#ifdef SHADE
uniform float light;
uniform float shine;
// Unit vectors toward the light, and halfway between the light and the eye. Their x and y are along the plane's axes.
uniform vec3 toLight;
uniform vec3 halfway;
// The distance from the set at which the slope has fallen to half.
uniform float reliefPixels;

// x⁴⁸ by squaring, since a software renderer takes several times as long over pow().
lanes power48(lanes x) {
  lanes power3 = x * x * x;
  lanes power6 = power3 * power3;
  lanes power12 = power6 * power6;
  lanes power24 = power12 * power12;
  return power24 * power24;
}

void shadeLight(inout Color color, FieldSample point) {
  lanes pixels = pixelsFromSet(point);
  // The last factor flattens slopes that are narrower than a pixel, which would only sparkle.
  lanes steepness = 1.3 * reliefPixels / (pixels + reliefPixels) * pixels / (pixels + 0.15);
  Complex slope = scale(point.outward, steepness);
  lanes normalZ = 1.0 / sqrt(norm(slope) + 1.0);
  lanes facing = (dotProduct(slope, splat(toLight.xy)) + toLight.z) * normalZ;
  lanes diffuse = (0.25 + max(facing, 0.0)) * (1.0 / (0.25 + toLight.z));
  // The floor of 0.25 keeps the power clear of denormals, which some CPUs are slow at.
  lanes highlight = shine * power48(max((dotProduct(slope, splat(halfway.xy)) + halfway.z) * normalZ, 0.25));
  // The highlight is 40% the surface's colour and 60% white.
  color = blend(color, brighten(color, diffuse + 0.4 * highlight, 0.6 * highlight), lanes(light));
}
#endif
