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

  async toggle(): Promise<void> {
    await (this.isOn
      ? this.#element.ownerDocument.exitFullscreen()
      : this.#element.requestFullscreen({ navigationUI: "hide" }));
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
