/** Calls back at the animation frames of whichever window shows a canvas, so that it runs on while its opener is covered. */
export class FrameLoop {
  /** The most calls a second. */
  fps = Infinity;
  readonly #canvas: HTMLCanvasElement;
  readonly #tick: (now: number) => void;
  #currentRun: object | undefined;
  #nextDue = 0;

  constructor(canvas: HTMLCanvasElement, tick: (now: number) => void) {
    this.#canvas = canvas;
    this.#tick = tick;
  }

  /** Also after the canvas has moved to another window. */
  start(): void {
    const run = {};
    const view = this.#canvas.ownerDocument.defaultView ?? window;
    const offset = view.performance.timeOrigin - performance.timeOrigin;
    const step = (timestamp: number): void => {
      if (this.#currentRun !== run) return;
      view.requestAnimationFrame(step);
      const now = timestamp + offset;
      const period = 1000 / this.fps;
      // The display's own frames come a little early or late.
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
