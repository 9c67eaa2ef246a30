import { describeProgress } from "../export/plan/progress.ts";

const BAR_CELLS = 24;
/** Between lines in a log, where a bar cannot be redrawn. */
const LOG_MILLISECONDS = 5000;

export function warn(message: string): void {
  console.error(`Warning: ${message}`);
}

const said = new Set<string>();

export function warnOnce(message: string): void {
  if (!said.has(message)) warn(message);
  said.add(message);
}

/** Frames, speed and time left, on standard error. */
export class ProgressBar {
  readonly #total: number;
  readonly #before: number;
  #began: number | undefined;
  #lastLogged = 0;
  #done: number | undefined;

  /** `before` were done by an earlier run. */
  constructor(total: number, before = 0) {
    this.#before = before;
    this.#total = total;
  }

  update(done: number): void {
    if (done === this.#done) return;
    this.#done = done;
    const now = performance.now();
    this.#began ??= now;
    const filled = Math.round((BAR_CELLS * done) / this.#total);
    const line = `${"█".repeat(filled)}${"░".repeat(BAR_CELLS - filled)} ${describeProgress(done, this.#total, (now - this.#began) / 1000, this.#before)}`;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${line}\x1b[K`);
    } else if (
      done > this.#before &&
      (this.#lastLogged === 0 || done === this.#total || now - this.#lastLogged > LOG_MILLISECONDS)
    ) {
      this.#lastLogged = now;
      console.error(line);
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}
