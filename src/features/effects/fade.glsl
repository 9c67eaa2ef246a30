uniform float fade;
uniform vec3 fadeLight;

// The square roots of the light are mixed, so that a steady fade looks steady.
void applyFade(inout PostPixel pixel) {
  vec3 root = mix(sqrt(pixel.light), sqrt(fadeLight), fade);
  pixel.light = root * root;
}
