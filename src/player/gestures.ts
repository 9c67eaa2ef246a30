import type { Size, Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { type Camera, zoomAbout } from "../values/camera.ts";
import { isLandscape } from "../values/landscape.ts";
import { isProjected } from "../values/projection.ts";
import { grabbedOffset, orbited, slid, turned, type View } from "./sphere-gestures.ts";

/** A click that moves by fewer pixels is not a drag, and must not override the timeline's camera. */
const DRAG_THRESHOLD = 4;
/** Pixels per unit of a wheel event, by its `deltaMode`: pixels, lines, pages. */
const WHEEL_UNIT_PIXELS = [1, 32, 600];
const ZOOM_PER_PIXEL = { wheel: 0.002, touchpadPinch: 0.01 };

/** The midpoint of the pointers as an offset from the canvas's centre, and the distance between them, in CSS pixels. */
interface PointerPose {
  readonly offset: Vector;
  readonly spread: number;
}

/** The camera that gestures read and change. One without a projection is flat. */
export interface GestureTarget {
  readonly scene: Camera | View;
  hold(values: Partial<View>): void;
}

/**
 * Makes a drag pan, and the wheel or a pinch zoom about the pointer. On a sphere a drag turns it, and pans with Shift or two
 * fingers. Over a landscape, a drag with Shift turns and tilts the camera. `target` is asked anew at each event.
 */
export function attachGestures(canvas: HTMLCanvasElement, target: () => GestureTarget): void {
  const pointers = new Map<number, Vector>();
  let pose: PointerPose | undefined;
  let isDragging = false;

  const cssSize = (): Size => ({ width: canvas.clientWidth, height: canvas.clientHeight });
  const offsetOf = ({ clientX, clientY }: MouseEvent): Vector => {
    const box = canvas.getBoundingClientRect();
    return [clientX - box.left - box.width / 2, clientY - box.top - box.height / 2];
  };
  const view = (): View => ({ projection: "flat", tilt: 0, ...target().scene });
  const zoomAt = (offset: Vector, factor: number): void =>
    target().hold(zoomAbout(view(), cssSize(), grabbedOffset(view(), cssSize(), offset) ?? [0, 0], factor));
  const currentPose = (): PointerPose | undefined => {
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
    pose = currentPose();
    isDragging = pointers.size > 1;
  });

  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    pointers.set(event.pointerId, offsetOf(event));
    const next = currentPose();
    if (!pose || !next) return;
    const panBy: Vector = [pose.offset[0] - next.offset[0], pose.offset[1] - next.offset[1]];
    isDragging ||= Math.hypot(...panBy) >= DRAG_THRESHOLD;
    if (!isDragging) return;
    const turnsSphere = isProjected(view()) && pointers.size === 1 && !event.shiftKey;
    const orbits = isLandscape(view()) && pointers.size === 1 && event.shiftKey;
    const gesture = turnsSphere ? turned : orbits ? orbited : slid;
    target().hold(gesture(view(), cssSize(), pose.offset, next.offset));
    if (pose.spread > 0 && next.spread > 0) zoomAt(next.offset, next.spread / pose.spread);
    pose = next;
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, ({ pointerId }) => {
      pointers.delete(pointerId);
      pose = currentPose();
    });
  }

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    // Browsers report a touchpad's pinch as a wheel with Ctrl down.
    const rate = event.ctrlKey ? ZOOM_PER_PIXEL.touchpadPinch : ZOOM_PER_PIXEL.wheel;
    const change = clamp(-event.deltaY * (WHEEL_UNIT_PIXELS[event.deltaMode] ?? 1) * rate, -1.5, 1.5);
    if (change !== 0) zoomAt(offsetOf(event), Math.exp(change));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}
