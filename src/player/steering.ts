import { add, type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import type { Vector } from "../math/geometry.ts";
import type { Player } from "./player.ts";

/** A hand resting on the mouse moves it a little. That is still a tap. */
const STEER_THRESHOLD = 4;
/** How far c moves as the mouse crosses the shorter side of the picture, at a zoom of 1. */
const REACH = 1;

export type SteeringNews = "steering" | "locked" | "released";

interface Session {
  origin: Vector | undefined;
  state: "waiting" | "steering" | "locked";
  /** c when steering began. */
  start: ExactPoint;
  readonly heldBefore: ExactPoint | undefined;
}

/** The Space key: a tap plays or pauses; held, the mouse steers c, and a click locks it. */
export class Steering {
  readonly #player: Player;
  readonly #tell: (news: SteeringNews) => void;
  #pointer: Vector | undefined;
  #session: Session | undefined;

  constructor(player: Player, tell: (news: SteeringNews) => void) {
    this.#player = player;
    this.#tell = tell;
    addEventListener("pointermove", ({ clientX, clientY }) => this.#move([clientX, clientY]));
    // In the capture phase, so that the click which locks does not also begin a drag.
    addEventListener("pointerdown", (event) => this.#lock(event), { capture: true });
    // The key's release goes to another window.
    addEventListener("blur", () => this.#end());
  }

  keyDown(): void {
    const { scene, held } = this.#player;
    this.#session ??= { origin: this.#pointer, state: "waiting", start: scene.c, heldBefore: held.c };
  }

  keyUp(): void {
    if (this.#session?.state === "waiting") this.#player[this.#player.playing ? "pause" : "play"]();
    this.#end();
  }

  #move(pointer: Vector): void {
    this.#pointer = pointer;
    const session = this.#session;
    if (!session || session.state === "locked") return;
    session.origin ??= pointer;
    const right = pointer[0] - session.origin[0];
    const up = session.origin[1] - pointer[1];
    const { scene, canvas } = this.#player;
    if (session.state === "waiting") {
      if (Math.hypot(right, up) < STEER_THRESHOLD) return;
      session.state = "steering";
      session.start = scene.c;
    }
    // Finer when zoomed in, where a small change of c is a large change of the picture.
    const logStep =
      Math.log10(REACH / Math.min(canvas.clientWidth, canvas.clientHeight)) - Math.max(log10(scene.zoom), 0);
    this.#player.hold({
      c: [add(session.start[0], timesPowerOfTen(right, logStep)), add(session.start[1], timesPowerOfTen(up, logStep))],
    });
    this.#tell("steering");
  }

  #lock(event: PointerEvent): void {
    if (!this.#session) return;
    event.stopPropagation();
    this.#session.state = "locked";
    this.#player.hold({ c: this.#player.scene.c });
    this.#tell("locked");
  }

  #end(): void {
    const session = this.#session;
    this.#session = undefined;
    if (session?.state !== "steering") return;
    if (session.heldBefore) this.#player.hold({ c: session.heldBefore });
    else this.#player.release("c");
    this.#tell("released");
  }
}
