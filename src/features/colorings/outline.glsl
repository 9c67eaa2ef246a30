#ifdef SHADE
uniform float outline;
uniform float outlinePixels;
uniform vec3 outlineColor;

void shadeOutline(inout Color color, FieldSample point) {
  lanes coverage = 1.0 - smoothstep(0.0, 1.0, sqrt(pixelsFromSet(point) / outlinePixels));
  color = blend(color, splat(outlineColor), outline * coverage);
}
#endif
