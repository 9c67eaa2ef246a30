import type { Size, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { type Camera, pointAt, zoomAbout } from "../values/camera.ts";

/** A click that wobbles by fewer pixels is not a drag, and must not take the camera from the timeline. */
const DRAG_THRESHOLD = 4;
const WHEEL_UNIT_PIXELS = [1, 32, 600];
const ZOOM_PER_PIXEL = { wheel: 0.002, touchpadPinch: 0.01 };

/** The middle of the fingers, from the middle of the canvas, and how far apart they are. */
interface Grip {
  readonly offset: Vector;
  readonly spread: number;
}

/** What the gestures move. */
export interface Explorer {
  readonly scene: Camera;
  hold(values: Partial<Camera>): void;
}

/** Drag to pan; wheel or pinch to zoom at the pointer. */
export function attachGestures(canvas: HTMLCanvasElement, explorer: () => Explorer): void {
  const pointers = new Map<number, Vector>();
  let grip: Grip | undefined;
  let isDragging = false;

  const cssSize = (): Size => ({ width: canvas.clientWidth, height: canvas.clientHeight });
  const offsetOf = ({ clientX, clientY }: MouseEvent): Vector => {
    const box = canvas.getBoundingClientRect();
    return [clientX - box.left - box.width / 2, clientY - box.top - box.height / 2];
  };
  const currentGrip = (): Grip | undefined => {
    const [first, second = first] = pointers.values();
    if (!first || !second) return undefined;
    return {
      offset: [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2],
      spread: Math.hypot(first[0] - second[0], first[1] - second[1]),
    };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, offsetOf(event));
    grip = currentGrip();
    isDragging = pointers.size > 1;
  });

  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    pointers.set(event.pointerId, offsetOf(event));
    const next = currentGrip();
    if (!grip || !next) return;
    const back: Vector = [grip.offset[0] - next.offset[0], grip.offset[1] - next.offset[1]];
    isDragging ||= Math.hypot(...back) >= DRAG_THRESHOLD;
    if (!isDragging) return;
    explorer().hold({ center: pointAt(explorer().scene, cssSize(), back) });
    if (grip.spread > 0 && next.spread > 0)
      explorer().hold(zoomAbout(explorer().scene, cssSize(), next.offset, next.spread / grip.spread));
    grip = next;
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, ({ pointerId }) => {
      pointers.delete(pointerId);
      grip = currentGrip();
    });
  }

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    // Browsers report a touchpad's pinch as a wheel with Ctrl down.
    const rate = event.ctrlKey ? ZOOM_PER_PIXEL.touchpadPinch : ZOOM_PER_PIXEL.wheel;
    const change = clamp(-event.deltaY * (WHEEL_UNIT_PIXELS[event.deltaMode] ?? 1) * rate, -1.5, 1.5);
    if (change !== 0) explorer().hold(zoomAbout(explorer().scene, cssSize(), offsetOf(event), Math.exp(change)));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}
