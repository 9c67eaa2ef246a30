// The general flash threshold of WCAG 2.3.1. The check of a rendered clip and the live limiter share these figures.

/** Luminance is tracked in a grid of this many columns and rows. */
export const COLUMNS = 36;
export const ROWS = 18;
/** The rule applies to any window that spans 10° of vision, which is taken to be a third of the picture each way. */
export const WINDOW_COLUMNS = COLUMNS / 3;
export const WINDOW_ROWS = ROWS / 3;
/** The share of a window that must change together to count as a flash. */
export const AREA_SHARE = 0.25;
/**
 * Changes within this many seconds count as simultaneous. Detail that only drifts past changes the grid's cells one
 * after another.
 */
export const SIMULTANEOUS_SECONDS = 0.07;
