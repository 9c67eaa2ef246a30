import type { ProgramInfo } from "twgl.js";

/** Steps for all pixels in one draw. GPUs are reset when a draw takes about two seconds. */
export const MAX_DRAW_STEPS = 2 ** 31;

/** Sizes the draws of a long pass. They are measured in the steps that their pixels may take at worst. */
export interface DrawBudget {
  /** The most steps in the next draw of this program. */
  stepsFor(program: ProgramInfo): number;
  /** Calls `draw`, which issues so many steps of the program, and may time it. */
  issue(program: ProgramInfo, steps: number, draw: () => void): void;
}

export function fixedDrawBudget(steps: number): DrawBudget {
  return { stepsFor: () => steps, issue: (_program, _steps, draw) => draw() };
}
