// Packs an sRGB picture as limited-range BT.709 4:2:0, four bytes to a texel: the rows of luma, then the rows of
// interleaved Cb and Cr. That is 3/8 of the bytes to read back, and leaves the browser no colour matrix to choose.
uniform sampler2D picture;
uniform ivec2 size;

out vec4 bytes;

const vec3 LUMA = vec3(0.2126, 0.7152, 0.0722);

vec3 colorAt(int x, int y) { return texelFetch(picture, min(ivec2(x, y), size - 1), 0).rgb; }

vec2 chroma(vec3 color) { return (color.br - dot(color, LUMA)) / (2.0 - 2.0 * LUMA.br); }

void main() {
  int x = int(gl_FragCoord.x) * 4;
  int row = int(gl_FragCoord.y);
#ifdef CHROMA
  int y = (row - size.y) * 2;
  vec3 left = colorAt(x, y) + colorAt(x + 1, y) + colorAt(x, y + 1) + colorAt(x + 1, y + 1);
  vec3 right = colorAt(x + 2, y) + colorAt(x + 3, y) + colorAt(x + 2, y + 1) + colorAt(x + 3, y + 1);
  bytes = (128.0 + 224.0 * vec4(chroma(left * 0.25), chroma(right * 0.25))) / 255.0;
#else
  mat4x3 colors = mat4x3(colorAt(x, row), colorAt(x + 1, row), colorAt(x + 2, row), colorAt(x + 3, row));
  bytes = (16.0 + 219.0 * (LUMA * colors)) / 255.0;
#endif
}
