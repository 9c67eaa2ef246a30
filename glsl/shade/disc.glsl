// A globe and a dome master are discs on a background. The field holds each sample's place on the disc.
#include "lanes/color.glsl"
#include "lanes/field-sample.glsl"

#ifdef DISC
// In the frame's pixels.
uniform float discRadius;
uniform vec3 background;

// The share of a pixel that the disc covers, which makes the edge smooth at any number of samples.
lanes discCoverage(FieldSample point) {
  return clamp((1.0 - sqrt(norm(Complex(point.discX, point.discY)))) * discRadius + 0.5, 0.0, 1.0);
}
#endif

#ifdef GLOBE
uniform float globeLight;
uniform float globeShine;
// Unit vectors toward the light, and halfway between the light and the eye, with y down.
uniform vec3 globeToLight;
uniform vec3 globeHalfway;

// Lights a colour as the surface of a glossy ball.
Color litAsGlobe(Color color, FieldSample point) {
  Complex across = Complex(point.discX, point.discY);
  across = scale(across, inversesqrt(max(norm(across), 1.0)));
  lanes toward = sqrt(max(1.0 - norm(across), 0.0));
  lanes facing = dotProduct(across, splat(globeToLight.xy)) + toward * globeToLight.z;
  // The light wraps past the terminator, so that the night side still shows the picture.
  lanes wrapped = 0.5 + 0.5 * facing;
  lanes diffuse = 0.16 + 0.94 * wrapped * wrapped * (2.0 - wrapped);
  // Schlick's (1994) stand-in for a power, cubed to shorten its tail.
  lanes aligned = max(dotProduct(across, splat(globeHalfway.xy)) + toward * globeHalfway.z, 0.0);
  lanes lobe = aligned / (14.0 - 13.0 * aligned);
  lanes highlight = 0.5 * globeShine * lobe * lobe * lobe;
  // The limb reflects more, as glass does, which keeps a dark globe apart from a dark background.
  lanes grazing = (1.0 - toward) * (1.0 - toward);
  lanes sheen = grazing * grazing * (0.14 + 0.3 * wrapped);
  lanes reflected = highlight + sheen;
  return blend(color, brighten(color, diffuse * (1.0 - reflected), reflected), lanes(globeLight));
}
#endif
