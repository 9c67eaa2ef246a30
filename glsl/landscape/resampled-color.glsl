// The deferred pass that colours the view map from two shaded zoom images, in linear light.
#include "landscape/zoom-images.glsl"
#include "output/pixel.glsl"

uniform sampler2D imageLights[2];

#define HAS_LIGHT
vec3 lightAt(Pixel pixel) {
  vec3 light = textureLod(imageLights[0], onImage(0, gl_FragCoord.xy), 0.0).rgb;
  if (innerWeight > 0.0) light = mix(light, textureLod(imageLights[1], onImage(1, gl_FragCoord.xy), 0.0).rgb, innerWeight);
  return light;
}
