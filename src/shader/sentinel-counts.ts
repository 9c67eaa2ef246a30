// Values that a field holds in place of an escape count. Every shader gets each of them as a macro of the same name.

/** The count of a point that never escapes. It is past every iteration limit, so such an orbit also reads as finished. */
export const INSIDE = 1e30;
/** The count of a point that an approximating kernel has left to the exact kernel. */
export const UNSOLVED = -2;
/**
 * The count of a deep orbit that one draw did not finish. The kernel of blocks keeps a part of z in the same channel, so this
 * must lie outside the radius at which a block's orbit ends.
 */
export const UNFINISHED = -8;

export const SENTINEL_COUNTS = { INSIDE, UNSOLVED, UNFINISHED };
