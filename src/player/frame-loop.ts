/** Calls back at the animation frames of whichever window shows a canvas, so that it runs on while its opener is covered. */
export class FrameLoop {
  /** The most calls a second. */
  fps = Infinity;
  readonly #canvas: HTMLCanvasElement;
  readonly #tick: (now: number) => void;
  #run: object | undefined;
  #due = 0;

  constructor(canvas: HTMLCanvasElement, tick: (now: number) => void) {
    this.#canvas = canvas;
    this.#tick = tick;
  }

  /** Also after the canvas has moved to another window. */
  start(): void {
    const run = {};
    const view = this.#canvas.ownerDocument.defaultView ?? window;
    const offset = view.performance.timeOrigin - performance.timeOrigin;
    const step = (stamp: number): void => {
      if (this.#run !== run) return;
      view.requestAnimationFrame(step);
      const now = stamp + offset;
      const period = 1000 / this.fps;
      // The display's own frames come a little early or late.
      if (now < this.#due - Math.min(period / 4, 4)) return;
      this.#due = Math.max(this.#due + period, now + period / 2);
      this.#tick(now);
    };
    this.#run = run;
    view.requestAnimationFrame(step);
  }

  stop(): void {
    this.#run = undefined;
  }
}
