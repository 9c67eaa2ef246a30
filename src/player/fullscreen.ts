/** Fullscreen for an element, during which the screen is kept awake. */
export class Fullscreen {
  readonly #element: HTMLElement;
  #wakeLock: Promise<WakeLockSentinel | undefined> | undefined;

  constructor(element: HTMLElement) {
    this.#element = element;
    // A browser drops the lock whenever the tab is hidden.
    for (const type of ["fullscreenchange", "visibilitychange"])
      document.addEventListener(type, () => this.#renewWakeLock());
  }

  get isOn(): boolean {
    return document.fullscreenElement === this.#element;
  }

  async toggle(): Promise<void> {
    await (this.isOn ? document.exitFullscreen() : this.#element.requestFullscreen({ navigationUI: "hide" }));
  }

  #renewWakeLock(): void {
    void this.#wakeLock?.then((lock) => lock?.release());
    // A refusal, as on a low battery, is no reason to stop the show.
    this.#wakeLock =
      this.isOn && !document.hidden ? navigator.wakeLock?.request("screen").catch(() => undefined) : undefined;
  }
}
