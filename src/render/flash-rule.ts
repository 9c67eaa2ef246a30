// The general flash threshold of WCAG 2.3.1, as the check and the limiter both take it.

/** A 10° field is taken to be a third of the picture each way. */
export const [COLUMNS, ROWS] = [36, 18];
export const [FIELD_COLUMNS, FIELD_ROWS] = [COLUMNS / 3, ROWS / 3];
export const AREA_SHARE = 0.25;
/** Seconds within which two changes are at once. Detail that only drifts past changes its cells one after another. */
export const AT_ONCE = 0.07;
