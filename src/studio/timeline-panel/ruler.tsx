import type { JSX } from "preact";
import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import type { Session } from "../session.ts";
import { Canvas2d, themeColor } from "../widgets/canvas.tsx";
import { drag, pointerPosition } from "../widgets/drag.ts";
import { type Axis, createSnapper, gridOf, linesOf } from "./axis.ts";
import { nearest } from "./key-gestures.ts";

/** Moves the playhead to a press, and then along with the drag. */
export function scrub(session: Session, axis: Axis, press: PointerEvent): void {
  if (press.button !== 0) return;
  const [x] = pointerPosition(press);
  const snap = createSnapper(session, axis, "playhead");
  const resumes = session.player.playing;
  session.player.pause();
  session.seek(snap(axis.timeAt(x), press));
  drag(press, {
    move: ([right], event) => session.seek(snap(axis.timeAt(clamp(x + right, 0, axis.width)), event)),
    end: () => resumes && session.togglePlaying(),
  });
}

/** The height in pixels of the band along the top, in which the ends of the looped range can be grabbed. */
const RANGE_BAND = 7;

export function Ruler({ session, axis }: { session: Session; axis: Axis }): JSX.Element {
  const grid = gridOf(session, axis);
  const range = session.range.value;
  const { end } = session.owners.value.timeline;
  const draw = (context: CanvasRenderingContext2D, { height }: Size): void => {
    context.fillStyle = themeColor("quiet");
    for (const time of linesOf(grid, grid.minor, axis)) context.fillRect(Math.round(axis.xOf(time)), height - 3, 1, 3);
    for (const time of linesOf(grid, grid.major, axis)) {
      context.fillRect(Math.round(axis.xOf(time)), height - 8, 1, 8);
      const label = grid.label(time);
      const x = axis.xOf(time) + 4;
      if (x + context.measureText(label).width < axis.width) context.fillText(label, x, height - 6);
    }
    if (!range) return;
    const left = axis.xOf(range[0]);
    const right = axis.xOf(range[1]);
    context.fillStyle = themeColor("accent");
    context.fillRect(left, 0, right - left, 3);
    for (const x of [left, right - 3]) context.fillRect(x, 0, 3, RANGE_BAND + 2);
  };
  const onPointerDown = (press: PointerEvent): void => {
    const [x, y] = pointerPosition(press);
    const grabbedEnd =
      range && y <= RANGE_BAND + 2
        ? nearest([0, 1] as const, (side) => Math.abs(axis.xOf(range[side]) - x))
        : undefined;
    if (grabbedEnd === undefined && !press.shiftKey) {
      scrub(session, axis, press);
      return;
    }
    const snap = createSnapper(session, axis, "playhead");
    const timeAt = (at: number, event: MouseEvent): number => clamp(snap(axis.timeAt(at), event), 0, end);
    const anchor = range && grabbedEnd !== undefined ? range[grabbedEnd ? 0 : 1] : timeAt(x, press);
    drag(press, {
      move([right], event) {
        const time = timeAt(x + right, event);
        session.range.value = time === anchor ? undefined : [Math.min(anchor, time), Math.max(anchor, time)];
      },
    });
  };
  return (
    <Canvas2d
      class="ruler"
      role="img"
      aria-label="Ruler"
      title="Drag to scrub; with Shift, to loop a range"
      {...{ draw, onPointerDown }}
    />
  );
}
