uniform float saturation;

void applySaturation(inout PostPixel pixel) {
  pixel.light = max(mix(vec3(dot(pixel.light, LUMINANCE)), pixel.light, saturation), 0.0);
}
