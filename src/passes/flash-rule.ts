// The general flash threshold of WCAG 2.3.1, as the check and the limiter both take it.

/** A 10° field is taken to be a third of the picture each way. */
export const COLUMNS = 36;
export const ROWS = 18;
export const WINDOW_COLUMNS = COLUMNS / 3;
export const WINDOW_ROWS = ROWS / 3;
export const AREA_SHARE = 0.25;
/** Seconds within which two changes are at once. Detail that only drifts past changes its cells one after another. */
export const SIMULTANEOUS_SECONDS = 0.07;
