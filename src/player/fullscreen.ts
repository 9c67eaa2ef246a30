import { Failure } from "../base/failure.ts";

/** Fullscreen for an element, during which the screen is kept awake. */
export class Fullscreen {
  readonly #element: HTMLElement;
  #wakeLock: Promise<WakeLockSentinel | undefined> | undefined;

  /** `signal` removes the listeners when it aborts. */
  constructor(element: HTMLElement, signal?: AbortSignal) {
    this.#element = element;
    // A browser drops the wake lock whenever the tab is hidden.
    for (const type of ["fullscreenchange", "visibilitychange"])
      element.ownerDocument.addEventListener(type, () => this.#renewWakeLock(), { signal });
    signal?.addEventListener("abort", () => this.#releaseWakeLock());
  }

  get isOn(): boolean {
    return this.#element.ownerDocument.fullscreenElement === this.#element;
  }

  /** False in Firefox before 126, and on a page that is served over plain HTTP. */
  get keepsScreenAwake(): boolean {
    return this.#element.ownerDocument.defaultView?.navigator.wakeLock !== undefined;
  }

  /** Throws a `Failure` where a page cannot fill the screen, as on an iPhone or in a frame that does not allow it. */
  async toggle(): Promise<void> {
    if (this.isOn) return this.#element.ownerDocument.exitFullscreen();
    if (!this.#element.requestFullscreen)
      throw new Failure("This browser has no fullscreen for pages. Hide its toolbars, or use its own menu.");
    await this.#element.requestFullscreen({ navigationUI: "hide" }).catch((error: Error) => {
      throw new Failure(`The browser refused fullscreen (${error.message}). Use its own menu.`);
    });
  }

  #releaseWakeLock(): void {
    void this.#wakeLock?.then((lock) => lock?.release());
  }

  #renewWakeLock(): void {
    this.#releaseWakeLock();
    // A refused wake lock, as on a low battery, is no reason to stop the show.
    const { hidden, defaultView } = this.#element.ownerDocument;
    this.#wakeLock =
      this.isOn && !hidden ? defaultView?.navigator.wakeLock?.request("screen").catch(() => undefined) : undefined;
  }
}
