import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Size } from "../../math/geometry.ts";
import { keyAt, type Lane, laneOf, ownerOf } from "../document/owners.ts";
import { setKey, spanOf, stretchKeys } from "../edits/keys.ts";
import { valueOn } from "../lane-values.ts";
import type { Session } from "../session.ts";
import { placeOf } from "../widgets/drag.ts";
import { dragEdit } from "../widgets/drag-edit.ts";
import { ink, type Pen, Surface } from "../widgets/surface.tsx";
import { type Axis, gridOf, snapper } from "./axis.ts";
import { type Box, drawBox, drawGrid, drawKeys } from "./drawing.ts";
import { nearest, pressBackground, pressKey } from "./key-gestures.ts";

export const ROW_HEIGHT = 22;
/** Pixels from the outermost selected keys to the handles that stretch them. */
const HANDLE_GAP = 11;

export function addKeyAt(session: Session, lane: Lane, time: number): void {
  const { editor } = session;
  editor.attempt(
    setKey(lane.owner.id, lane.name, time, valueOn(editor.timeline, lane, time), session.spellingAt(time)),
  );
  const added = keyAt(laneOf(ownerOf(editor.draft.peek(), lane.owner.id) ?? lane.owner, lane.name), time);
  if (added) session.select([added.id], lane);
}

/** A row of keys for each lane. */
export function KeyRows({ session, axis }: { session: Session; axis: Axis }): JSX.Element {
  const lanes = session.lanes.value;
  const selection = session.selection.value;
  const grid = gridOf(session, axis);
  const box = useSignal<Box | undefined>(undefined);
  const [first, last] = spanOf(session.selected.value);
  const rows = lanes.flatMap(({ keys }, row) => (keys.some(({ id }) => selection.has(id)) ? [row] : []));
  const top = Math.min(...rows) * ROW_HEIGHT + 2;
  const bottom = (Math.max(...rows) + 1) * ROW_HEIGHT - 2;
  const handles =
    last > first && rows.length > 0 && !box.value
      ? [
          { x: axis.xOf(first) - HANDLE_GAP, time: first, about: last },
          { x: axis.xOf(last) + HANDLE_GAP, time: last, about: first },
        ]
      : [];
  const shownBox = box.value;

  const draw = (pen: Pen, size: Size): void => {
    drawGrid(pen, size, grid, axis);
    for (const [row, { keys }] of lanes.entries()) {
      const y = (row + 0.5) * ROW_HEIGHT;
      const from = keys[0]?.time ?? 0;
      const to = keys.at(-1)?.time ?? 0;
      pen.fillStyle = "#ffffff0a";
      pen.fillRect(0, (row + 1) * ROW_HEIGHT - 1, size.width, 1);
      pen.fillStyle = ink("line");
      const left = Math.max(axis.xOf(from), 0);
      const right = Math.min(axis.xOf(to), size.width);
      pen.fillRect(left, y - 1, Math.max(right - left, 0), 2);
      drawKeys(pen, keys, selection, axis, () => y);
    }
    pen.fillStyle = ink("accent");
    for (const { x } of handles) pen.fillRect(x - 1.5, top, 3, bottom - top);
    if (shownBox) drawBox(pen, shownBox);
  };

  const under = (event: MouseEvent) => {
    const [x, y] = placeOf(event);
    const lane = lanes[Math.floor(y / ROW_HEIGHT)];
    const handle = handles.find((each) => Math.abs(each.x - x) <= 4 && y >= top && y <= bottom);
    return { x, lane, handle, key: lane && nearest(lane.keys, ({ time }) => Math.abs(axis.xOf(time) - x)) };
  };
  const onPointerDown = (press: PointerEvent): void => {
    const { lane, key, handle } = under(press);
    if (handle) {
      const { time, about } = handle;
      const snap = snapper(session, axis, selection);
      dragEdit(press, session.editor, ([right], event) =>
        stretchKeys(
          selection,
          about,
          Math.max((snap(time + right * axis.secondsPerPixel, event) - about) / (time - about), 0.01),
        ),
      );
    } else if (lane && key) pressKey(session, axis, press, lane, key);
    else
      pressBackground(session, press, box, ([left, upper, right, lower]) =>
        lanes
          .slice(Math.max(Math.round(upper / ROW_HEIGHT), 0), Math.max(Math.round(lower / ROW_HEIGHT), 0))
          .flatMap(({ keys }) => keys.filter(({ time }) => axis.xOf(time) >= left && axis.xOf(time) <= right))
          .map(({ id }) => id),
      );
  };
  const onDblClick = (event: MouseEvent): void => {
    const { x, lane, key } = under(event);
    if (key) session.seek(key.time);
    else if (lane) addKeyAt(session, lane, snapper(session, axis, selection)(axis.timeAt(x), event));
  };
  const onPointerMove = (event: PointerEvent & { currentTarget: HTMLElement }): void => {
    if (event.buttons) return;
    const { key, handle } = under(event);
    event.currentTarget.style.cursor = handle ? "col-resize" : key ? "pointer" : "";
  };
  return (
    <Surface
      class="key-rows"
      role="img"
      aria-label="Keys. Double-click to add one."
      {...{ draw, onPointerDown, onPointerMove, onDblClick }}
    />
  );
}
