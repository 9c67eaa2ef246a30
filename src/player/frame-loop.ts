/**
 * Calls back at the animation frames of whichever window shows a canvas. A canvas in the output window thus keeps its
 * frame rate while the window that opened it is covered.
 */
export class FrameLoop {
  /** The cap on calls per second. */
  fps = Infinity;
  readonly #canvas: HTMLCanvasElement;
  readonly #tick: (now: number) => void;
  /** Identifies the running chain of animation frames. A chain ends when it is no longer the current one. */
  #currentRun: object | undefined;
  #nextDue = 0;

  constructor(canvas: HTMLCanvasElement, tick: (now: number) => void) {
    this.#canvas = canvas;
    this.#tick = tick;
  }

  /** Starts the loop. Call it again after the canvas has moved to another window. */
  start(): void {
    const run = {};
    const view = this.#canvas.ownerDocument.defaultView ?? window;
    // Each window's timestamps count from its own origin. The callback gets them on this window's clock.
    const offset = view.performance.timeOrigin - performance.timeOrigin;
    const step = (timestamp: number): void => {
      if (this.#currentRun !== run) return;
      view.requestAnimationFrame(step);
      const now = timestamp + offset;
      const period = 1000 / this.fps;
      // The display's frames come a little early or late, so a frame that is nearly due is accepted.
      if (now < this.#nextDue - Math.min(period / 4, 4)) return;
      this.#nextDue = Math.max(this.#nextDue + period, now + period / 2);
      this.#tick(now);
    };
    this.#currentRun = run;
    view.requestAnimationFrame(step);
  }

  stop(): void {
    this.#currentRun = undefined;
  }
}
