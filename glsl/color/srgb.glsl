// Linear light to sRGB values (IEC 61966-2-1).
vec3 encodeSrgb(vec3 light) {
  vec3 clipped = clamp(light, 0.0, 1.0);
  vec3 curve = 1.055 * pow(max(clipped, 1e-4), vec3(1.0 / 2.4)) - 0.055;
  return mix(curve, clipped * 12.92, lessThan(clipped, vec3(0.0031308)));
}

vec3 decodeSrgb(vec3 color) {
  vec3 curve = pow((max(color, 0.0) + 0.055) / 1.055, vec3(2.4));
  return mix(curve, color / 12.92, lessThan(color, vec3(0.04045)));
}
