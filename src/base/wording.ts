// Helpers for the text of error messages.
import { distance } from "fastest-levenshtein";

const MAX_QUOTE_LENGTH = 48;

/** Formats a user's value for a message: as JSON, so that control characters stay visible, and truncated. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
}

/** Formats a limit as people write it: 1e9, not 1000000000. */
export function formatLimit(limit: number): string {
  return Math.abs(limit) >= 1e6 ? limit.toExponential().replace("+", "") : String(limit);
}

/** Joins words as "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** Returns ` Did you mean "zoom"?` if one of the names is close to the word, and `otherwise` if none is. */
export function suggestion(word: string, names: readonly string[], otherwise = ""): string {
  const typed = word.slice(0, MAX_QUOTE_LENGTH).toLowerCase();
  const sorted = (text: string): string => [...text].sort().join("");
  let best: string | undefined;
  let fewestEdits = Math.floor(typed.length / 3) + 1;
  for (const name of names) {
    const known = name.toLowerCase();
    // Swapped letters count as one typing mistake, though their edit distance is 2.
    const edits = Math.min(distance(typed, known), sorted(typed) === sorted(known) ? 1 : Infinity);
    if (edits < fewestEdits) {
      best = name;
      fewestEdits = edits;
    }
  }
  return best === undefined ? otherwise : ` Did you mean "${best}"?`;
}
