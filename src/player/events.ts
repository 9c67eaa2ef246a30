import type { Scene } from "../scene/parameters.ts";

export interface PlayerEvents {
  /** A picture has reached the canvas; the scene that was last asked of the renderer. */
  frame: Scene;
  /** Another timeline has been loaded. */
  load: undefined;
  /** Drawing failed; the cause. */
  failure: string;
}

/** A player's listeners. */
export class Events {
  readonly #target = new EventTarget();

  /** Gives the function that stops listening. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (detail: PlayerEvents[Name]) => void): () => void {
    const handler = (event: Event): void => listener((event as CustomEvent<PlayerEvents[Name]>).detail);
    this.#target.addEventListener(name, handler);
    return () => this.#target.removeEventListener(name, handler);
  }

  emit<Name extends keyof PlayerEvents>(name: Name, detail: PlayerEvents[Name]): void {
    this.#target.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
