// The answers to the quick cases are a file of their own, so that a packed show need not carry the others.
import OTHER_ANSWERS from "./answers.json";
import QUICK_ANSWERS from "./quick-answers.json";
import type { Answers } from "./run.ts";

export const ALL_ANSWERS: Answers = { ...QUICK_ANSWERS, ...OTHER_ANSWERS };
