import { describeProgress } from "../export/plan/progress.ts";

const BAR_CELLS = 24;
/** The time between two lines of progress when standard error is not a terminal, so that the bar cannot be redrawn. */
const LOG_MILLISECONDS = 5000;

export function warn(message: string): void {
  console.error(`Warning: ${message}`);
}

const shownWarnings = new Set<string>();

export function warnOnce(message: string): void {
  if (!shownWarnings.has(message)) warn(message);
  shownWarnings.add(message);
}

/** Shows the frames done, the speed and the time left, on standard error. */
export class ProgressBar {
  readonly #total: number;
  readonly #doneBefore: number;
  #began: number | undefined;
  #lastLogged = 0;
  #done: number | undefined;

  /** `doneBefore` is the number of frames that an earlier run finished. */
  constructor(total: number, doneBefore = 0) {
    this.#doneBefore = doneBefore;
    this.#total = total;
  }

  update(done: number): void {
    if (done === this.#done) return;
    this.#done = done;
    const now = performance.now();
    this.#began ??= now;
    const filled = Math.round((BAR_CELLS * done) / this.#total);
    const bar = "█".repeat(filled) + "░".repeat(BAR_CELLS - filled);
    const line = `${bar} ${describeProgress(done, this.#total, (now - this.#began) / 1000, this.#doneBefore)}`;
    const isLogDue = this.#lastLogged === 0 || done === this.#total || now - this.#lastLogged > LOG_MILLISECONDS;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${line}\x1b[K`);
    } else if (done > this.#doneBefore && isLogDue) {
      this.#lastLogged = now;
      console.error(line);
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}
