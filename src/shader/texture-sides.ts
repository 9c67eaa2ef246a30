// llvmpipe compiles a program again for a texture with a side that is a power of two, which stalls a show for up to a
// second. So textures whose size varies avoid such sides.

export const isPowerOfTwo = (side: number): boolean => Number.isInteger(Math.log2(side));

/** The given length, or the next longer one if it is a power of two. */
export function avoidPowerOfTwo(side: number): number {
  return isPowerOfTwo(side) ? Math.max(side + 1, 3) : side;
}
