import type { Draft } from "./draft.ts";

/** The undo history. Drafts share whatever an edit left alone, so a step costs little memory. */
export interface History {
  readonly past: readonly Draft[];
  readonly present: Draft;
  readonly future: readonly Draft[];
}

const MAX_STEPS = 1000;

export const newHistory = (present: Draft): History => ({ past: [], present, future: [] });

/** Adds an undo step. With `continues`, the draft replaces the last step's result, as each move of a drag does. */
export function pushDraft(history: History, present: Draft, continues = false): History {
  if (present === history.present) return history;
  return {
    past: continues ? history.past : [...history.past, history.present].slice(-MAX_STEPS),
    present,
    future: [],
  };
}

export function undo(history: History): History {
  const present = history.past.at(-1);
  return present ? { past: history.past.slice(0, -1), present, future: [history.present, ...history.future] } : history;
}

export function redo(history: History): History {
  const [present, ...future] = history.future;
  return present ? { past: [...history.past, history.present], present, future } : history;
}
