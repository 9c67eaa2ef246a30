import type { Scene } from "../scene/parameters.ts";

export interface PlayerEvents {
  /** A picture has reached the canvas. The detail is the scene that the renderer was last asked to draw. */
  frame: Scene;
  /** Another timeline has been loaded. */
  load: undefined;
  /** Drawing has failed. The detail is the cause. */
  failure: string;
  /** The frame source is about to be asked for a frame. The detail is the time, in milliseconds of `performance.now()`. */
  beforeSourceFrame: number;
}

/** A typed event emitter for a player. */
export class Events {
  #target = new EventTarget();

  /** Returns the function that removes the listener. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (detail: PlayerEvents[Name]) => void): () => void {
    const handler = (event: Event): void => listener((event as CustomEvent<PlayerEvents[Name]>).detail);
    this.#target.addEventListener(name, handler);
    return () => this.#target.removeEventListener(name, handler);
  }

  removeAll(): void {
    this.#target = new EventTarget();
  }

  emit<Name extends keyof PlayerEvents>(name: Name, detail: PlayerEvents[Name]): void {
    this.#target.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
