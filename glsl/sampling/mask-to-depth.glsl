// Copies a sample mask into a depth buffer. In later draws the depth test then drops the fragments outside the mask
// before their shader runs.

// One texel for each 2×2 block of pixels, which is 1 if the block is to be drawn.
uniform sampler2D blockMask;
// This is 1 if a texel of the target is a pixel, and 0 if it is a 2×2 block.
uniform int shift;
// For a target that holds a strip of the picture: the row at which the strip begins, in the target's texels.
uniform int firstRow;

void main() {
  ivec2 block = (ivec2(gl_FragCoord.xy) + ivec2(0, firstRow)) >> shift;
  if (texelFetch(blockMask, min(block, textureSize(blockMask, 0) - 1), 0).r < 0.5) discard;
}
