import type { Vector } from "../math/geometry.ts";
import type { Player } from "../player/player.ts";
import type { Spot } from "../scene/spot.ts";

/** Returns a function that gives the spot under the pointer, or the middle of the picture if the pointer is off it. */
export function trackPointer(player: Player): () => Spot {
  let pointer: Vector | undefined;
  addEventListener("pointermove", ({ clientX, clientY }) => {
    pointer = [clientX, clientY];
  });
  return () => {
    const { left, top, width, height } = player.canvas.getBoundingClientRect();
    const [x, y]: Vector = pointer ? [pointer[0] - left - width / 2, pointer[1] - top - height / 2] : [0, 0];
    const isOnPicture = Math.abs(x) <= width / 2 && Math.abs(y) <= height / 2;
    return { scene: player.scene, size: { width, height }, offset: isOnPicture ? [x, y] : [0, 0] };
  };
}
