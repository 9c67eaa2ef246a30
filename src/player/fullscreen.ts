/** Fullscreen for an element, during which the screen is kept awake. */
export class Fullscreen {
  readonly #element: HTMLElement;
  #wakeLock: Promise<WakeLockSentinel | undefined> | undefined;

  constructor(element: HTMLElement) {
    this.#element = element;
    // A browser drops the lock whenever the tab is hidden.
    for (const type of ["fullscreenchange", "visibilitychange"])
      element.ownerDocument.addEventListener(type, () => this.#renewWakeLock());
  }

  get isOn(): boolean {
    return this.#element.ownerDocument.fullscreenElement === this.#element;
  }

  async toggle(): Promise<void> {
    await (this.isOn
      ? this.#element.ownerDocument.exitFullscreen()
      : this.#element.requestFullscreen({ navigationUI: "hide" }));
  }

  #renewWakeLock(): void {
    void this.#wakeLock?.then((lock) => lock?.release());
    // A refusal, as on a low battery, is no reason to stop the show.
    const { hidden, defaultView } = this.#element.ownerDocument;
    this.#wakeLock =
      this.isOn && !hidden ? defaultView?.navigator.wakeLock?.request("screen").catch(() => undefined) : undefined;
  }
}
