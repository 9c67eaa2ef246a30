// llvmpipe compiles a program anew for a texture with a side that is a power of two, which stalls a show for up to a second.
// So textures whose size varies keep clear of those.

export const isPowerOfTwo = (side: number): boolean => Number.isInteger(Math.log2(side));

/** The side itself, or the next one up that is no power of two. */
export function avoidPowerOfTwo(side: number): number {
  return isPowerOfTwo(side) ? Math.max(side + 1, 3) : side;
}
