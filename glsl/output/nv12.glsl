// Writes a pass's colours as limited-range BT.709 4:2:0. A texel holds 4×2 pixels in three words: the upper four luma
// bytes, the lower four, and Cb Cr Cb Cr. That is half as many bytes to read back as RGBA, and leaves the browser no
// colour matrix to choose.
#include "color/dither.glsl"

out uvec4 words;

const vec3 LUMA = vec3(0.2126, 0.7152, 0.0722);

uint pack(vec4 levels) {
  uvec4 bytes = uvec4(ivec4(clamp(levels + 0.5, 0.0, 255.0)));
  return bytes.x | bytes.y << 8 | bytes.z << 16 | bytes.w << 24;
}

// The colours along the upper or lower row of two neighbouring 2×2 blocks, of which `left` is the first.
mat4x3 rowOfFour(ivec2 left, int row) {
  ivec2 right = left + ivec2(1, 0);
  return mat4x3(
    colorAt(Pixel(left, ivec2(0, row))), colorAt(Pixel(left, ivec2(1, row))),
    colorAt(Pixel(right, ivec2(0, row))), colorAt(Pixel(right, ivec2(1, row))));
}

uint lumaBytes(mat4x3 colors, ivec2 first) {
  vec4 noise = vec4(dither(first), dither(first + ivec2(1, 0)), dither(first + ivec2(2, 0)), dither(first + ivec2(3, 0)));
  return pack(16.0 + 219.0 * (LUMA * colors) + noise);
}

// Cb and Cr, from −½ to ½.
vec2 chroma(vec3 color) { return (color.br - dot(color, LUMA)) / (2.0 - 2.0 * LUMA.br); }

void main() {
  ivec2 block = ivec2(gl_FragCoord.xy) * ivec2(2, 1);
  mat4x3 upper = rowOfFour(block, 0);
  mat4x3 lower = rowOfFour(block, 1);
  mat4x3 sums = upper + lower;
  vec4 chromas = vec4(chroma(sums[0] + sums[1]), chroma(sums[2] + sums[3])) * 0.25;
  words = uvec4(lumaBytes(upper, block * 2), lumaBytes(lower, block * 2 + ivec2(0, 1)), pack(128.0 + 224.0 * chromas), 0u);
}
