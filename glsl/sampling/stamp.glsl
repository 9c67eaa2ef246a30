// Copies the marked blocks into a depth buffer, whose test then drops the other fragments before their shader runs.
uniform sampler2D marks;
// 1 where a texel of the target is a pixel, and 0 where it is a block.
uniform int shift;
// The target's first row, if it is a strip.
uniform int firstRow;

void main() {
  ivec2 block = (ivec2(gl_FragCoord.xy) + ivec2(0, firstRow)) >> shift;
  if (texelFetch(marks, min(block, textureSize(marks, 0) - 1), 0).r < 0.5) discard;
}
