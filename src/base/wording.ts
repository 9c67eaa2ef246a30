import { distance } from "fastest-levenshtein";

const LONGEST_QUOTE = 48;

/** A user's value as it appears in a message: JSON, so that control characters stay visible, and short. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** A limit as people write it: 1e9, not 1000000000. */
export function formatLimit(limit: number): string {
  return Math.abs(limit) >= 1e6 ? limit.toExponential().replace("+", "") : String(limit);
}

/** `a, b or c` */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** ` Did you mean "zoom"?` when one of the names is close to the word, and `otherwise` when none is. */
export function suggestion(word: string, names: readonly string[], otherwise = ""): string {
  const typed = word.slice(0, LONGEST_QUOTE).toLowerCase();
  const sorted = (text: string): string => [...text].sort().join("");
  let best: string | undefined;
  let fewestEdits = Math.floor(typed.length / 3) + 1;
  for (const name of names) {
    const known = name.toLowerCase();
    // Swapped letters are one slip of the fingers, though they are two edits.
    const edits = Math.min(distance(typed, known), sorted(typed) === sorted(known) ? 1 : Infinity);
    if (edits < fewestEdits) {
      best = name;
      fewestEdits = edits;
    }
  }
  return best === undefined ? otherwise : ` Did you mean "${best}"?`;
}
