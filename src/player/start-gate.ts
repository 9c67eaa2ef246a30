import type { Clock } from "./clock.ts";
import type { Precalculation } from "./render/precalculation.ts";

/** Keeps a clock waiting while a show is precalculated. The precalculation begins at the next animation frame. */
export class StartGate {
  readonly #clock: Clock;
  #isClosed = false;
  #precalculation: Precalculation | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The precalculation's progress from 0 to 1, or undefined while the gate is open. */
  get progress(): number | undefined {
    return this.#isClosed ? (this.#precalculation?.progress ?? 0) : undefined;
  }

  close(): void {
    this.#set(true);
  }

  /** Lets the clock run, and cancels the precalculation if that has not finished. */
  open(): void {
    this.#set(false);
  }

  /**
   * Call at each animation frame. Starts the precalculation if the gate has just closed, and returns whether the
   * precalculation is using the canvas.
   */
  isBlocking(begin: () => Precalculation | undefined, onFailure: (error: unknown) => void): boolean {
    if (!this.#isClosed || this.#precalculation) return this.#isClosed;
    const precalculation = begin();
    this.#precalculation = precalculation;
    if (!precalculation) this.open();
    void precalculation
      ?.run()
      .catch(onFailure)
      .finally(() => this.#precalculation === precalculation && this.open());
    return precalculation !== undefined;
  }

  #set(isClosed: boolean): void {
    this.#precalculation?.cancel();
    this.#precalculation = undefined;
    this.#isClosed = isClosed;
    this.#clock.setWaiting(isClosed);
  }
}
