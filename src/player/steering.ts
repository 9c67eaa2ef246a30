import { add, type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import type { Vector } from "../math/geometry.ts";
import type { Player } from "./player.ts";

/** A hand that rests on the mouse moves it a little. Under this many pixels, the key press is still a tap. */
const STEER_THRESHOLD = 4;
/** How far c moves as the mouse crosses the shorter side of the picture, at a zoom of 1. */
const C_PER_PICTURE = 1;

export type SteeringEvent = "steering" | "locked" | "released";

interface SteeringGesture {
  origin: Vector | undefined;
  state: "waiting" | "steering" | "locked";
  /** The value of c when steering began. */
  start: ExactPoint;
  /** The override of c from before the gesture, which comes back unless a click locks the new value. */
  readonly heldBefore: ExactPoint | undefined;
}

/** Handles the Space key. A tap plays or pauses. While the key is down the mouse steers c, and a click locks c. */
export class Steering {
  readonly #player: Player;
  readonly #onEvent: (event: SteeringEvent) => void;
  #pointer: Vector | undefined;
  #gesture: SteeringGesture | undefined;

  constructor(player: Player, onEvent: (event: SteeringEvent) => void) {
    this.#player = player;
    this.#onEvent = onEvent;
    addEventListener("pointermove", ({ clientX, clientY }) => this.#move([clientX, clientY]));
    // This listens in the capture phase, so that the click which locks c does not also begin a drag.
    addEventListener("pointerdown", (event) => this.#lock(event), { capture: true });
    // When the window loses the focus, the key's release goes to another window.
    addEventListener("blur", () => this.#end());
  }

  keyDown(): void {
    const { scene, held } = this.#player;
    this.#gesture ??= { origin: this.#pointer, state: "waiting", start: scene.c, heldBefore: held.c };
  }

  keyUp(): void {
    if (this.#gesture?.state === "waiting") this.#player[this.#player.playing ? "pause" : "play"]();
    this.#end();
  }

  #move(pointer: Vector): void {
    this.#pointer = pointer;
    const gesture = this.#gesture;
    if (!gesture || gesture.state === "locked") return;
    gesture.origin ??= pointer;
    const right = pointer[0] - gesture.origin[0];
    const up = gesture.origin[1] - pointer[1];
    const { scene, canvas } = this.#player;
    if (gesture.state === "waiting") {
      if (Math.hypot(right, up) < STEER_THRESHOLD) return;
      gesture.state = "steering";
      gesture.start = scene.c;
    }
    // Steps are finer when zoomed in, where a small change of c is a large change of the picture.
    const logStep =
      Math.log10(C_PER_PICTURE / Math.min(canvas.clientWidth, canvas.clientHeight)) - Math.max(log10(scene.zoom), 0);
    this.#player.hold({
      c: [add(gesture.start[0], timesPowerOfTen(right, logStep)), add(gesture.start[1], timesPowerOfTen(up, logStep))],
    });
    this.#onEvent("steering");
  }

  #lock(event: PointerEvent): void {
    if (!this.#gesture) return;
    event.stopPropagation();
    this.#gesture.state = "locked";
    this.#player.hold({ c: this.#player.scene.c });
    this.#onEvent("locked");
  }

  #end(): void {
    const gesture = this.#gesture;
    this.#gesture = undefined;
    if (gesture?.state !== "steering") return;
    if (gesture.heldBefore) this.#player.hold({ c: gesture.heldBefore });
    else this.#player.release("c");
    this.#onEvent("released");
  }
}
