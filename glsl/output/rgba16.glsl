// Writes a pass's colours as 16-bit RGBA, with two pixels in each texel.
out uvec4 words;

uvec2 wordsAt(ivec2 position) {
  uvec3 levels = uvec3(ivec3(clamp(colorAt(pixelAt(position)), 0.0, 1.0) * 65535.0 + 0.5));
  return uvec2(levels.r | levels.g << 16, levels.b | 0xffff0000u);
}

void main() {
  ivec2 left = ivec2(gl_FragCoord.xy) * ivec2(2, 1);
  words = uvec4(wordsAt(left), wordsAt(left + ivec2(1, 0)));
}
