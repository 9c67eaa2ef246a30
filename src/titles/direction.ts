/** The first letter or direction mark. Digits and punctuation have no direction of their own. */
const STRONG = /[\p{Letter}\u200e\u200f\u061c]/u;
/** The right-to-left mark, and the blocks that Unicode keeps for right-to-left scripts. */
const RIGHT_TO_LEFT = /[\u200f\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * The direction of one line of a title, which is that of its first letter (Unicode's UAX #9, rule P2). A line without
 * letters follows the whole text.
 */
export function directionOf(line: string, wholeText: string): "ltr" | "rtl" {
  const [first = ""] = STRONG.exec(line) ?? STRONG.exec(wholeText) ?? [];
  return RIGHT_TO_LEFT.test(first) ? "rtl" : "ltr";
}
