import type { ProgramInfo } from "twgl.js";

/** The most iteration steps in one draw, summed over its pixels. A GPU is reset when a draw takes about two seconds. */
export const MAX_DRAW_STEPS = 2 ** 31;

/**
 * Decides how large each draw of a long pass may be. A draw's size is the number of steps that its pixels may take at
 * worst.
 */
export interface DrawBudget {
  /** The most steps in the next draw of this program. */
  stepsFor(program: ProgramInfo): number;
  /** Calls `draw`, which issues this many steps of the program. An implementation may time the draw. */
  issue(program: ProgramInfo, steps: number, draw: () => void): void;
}

/** A budget that allows the same number of steps in every draw. */
export function fixedDrawBudget(steps: number): DrawBudget {
  return { stepsFor: () => steps, issue: (_program, _steps, draw) => draw() };
}
