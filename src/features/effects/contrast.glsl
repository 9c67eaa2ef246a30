// An S-curve on the square root of the light. It keeps black, middle grey and white, and lets brighter light through.
uniform float contrast;

// The square root of middle grey, which is 18% of white.
const float MIDDLE_ROOT = 0.424264;

void applyContrast(inout PostPixel pixel) {
  vec3 root = sqrt(min(pixel.light, 1.0));
  vec3 toe = MIDDLE_ROOT * pow(max(root / MIDDLE_ROOT, 1e-6), vec3(contrast));
  vec3 shoulder = 1.0 - (1.0 - MIDDLE_ROOT) * pow(max((1.0 - root) / (1.0 - MIDDLE_ROOT), 1e-6), vec3(contrast));
  root = pickPrimaries(root, MIDDLE_ROOT, toe, shoulder);
  pixel.light = root * root + max(pixel.light - 1.0, 0.0);
}
