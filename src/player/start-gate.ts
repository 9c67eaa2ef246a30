import type { Clock } from "./clock.ts";
import type { Precalculation } from "./render/precalculation.ts";

/** Keeps a clock waiting for a show's precalculation, which begins at the next animation frame. */
export class StartGate {
  readonly #clock: Clock;
  #isClosed = false;
  #running: Precalculation | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Undefined while it is open. */
  get progress(): number | undefined {
    return this.#isClosed ? (this.#running?.progress ?? 0) : undefined;
  }

  close(): void {
    this.#set(true);
  }

  /** Lets the clock go, whether or not the precalculation is done. */
  open(): void {
    this.#set(false);
  }

  /** Call at each animation frame. Tells whether the precalculation has the canvas. */
  holds(begin: () => Precalculation | undefined, onFailure: (error: unknown) => void): boolean {
    if (!this.#isClosed || this.#running) return this.#isClosed;
    const running = begin();
    this.#running = running;
    if (!running) this.open();
    void running
      ?.run()
      .catch(onFailure)
      .finally(() => this.#running === running && this.open());
    return running !== undefined;
  }

  #set(isClosed: boolean): void {
    this.#running?.cancel();
    this.#running = undefined;
    this.#isClosed = isClosed;
    this.#clock.setWaiting(isClosed);
  }
}
