// An output for the deferred pass that colours the view map. It lights each texel and dims it by the air between it and the eye.
// Alpha is the share of the light that comes from that air, to which glsl/landscape/view.glsl gives the sky's colour.
#include "output/linear-color.glsl"
#include "landscape/illumination.glsl"

out vec4 lit;

void main() {
  Pixel pixel = pixelAt(ivec2(gl_FragCoord.xy));
  vec3 albedo = linearColorAt(pixel);
  vec4 light = illumination();
  // No ground is quite black, so that the light shows its form under any palette.
  vec3 color = (albedo + 0.012 * sunAmount) * light.rgb;
  // Slopes that face a low sun get several times the light of level ground. A shoulder keeps them from being clipped.
  vec3 excess = max(color - 0.55, 0.0);
  color -= sunAmount * excess * excess / (excess + 0.5);
  lit = vec4(color * light.a, 1.0 - light.a);
}
