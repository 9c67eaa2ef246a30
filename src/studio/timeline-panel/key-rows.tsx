import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Size } from "../../math/geometry.ts";
import { type DraftTrack, keyAt, ownerOf, trackOf } from "../document/owners.ts";
import { setKey, spanOf, stretchKeys } from "../edits/keys.ts";
import type { Session } from "../session.ts";
import { trackValueAt } from "../track-values.ts";
import { Canvas2d, themeColor } from "../widgets/canvas.tsx";
import { pointerPosition } from "../widgets/drag.ts";
import { dragEdit } from "../widgets/drag-edit.ts";
import { type Axis, createSnapper, gridOf } from "./axis.ts";
import { type Box, drawBox, drawGrid, drawKeys } from "./drawing.ts";
import { nearest, pressBackground, pressKey } from "./key-gestures.ts";

export const ROW_HEIGHT = 22;
/** Pixels from the outermost selected keys to the handles that stretch them. */
const HANDLE_GAP = 11;

/** Adds a key with the value that the track already has at that time, and selects the key. */
export function addKeyAt(session: Session, track: DraftTrack, time: number): void {
  const { editor } = session;
  editor.applyOrReport(
    setKey(track.owner.id, track.name, time, trackValueAt(editor.timeline, track, time), session.timeFormatAt(time)),
  );
  const added = keyAt(trackOf(ownerOf(editor.draft.peek(), track.owner.id) ?? track.owner, track.name), time);
  if (added) session.select([added.id], track);
}

/** A row of keys for each track. */
export function KeyRows({ session, axis }: { session: Session; axis: Axis }): JSX.Element {
  const tracks = session.tracks.value;
  const selection = session.selection.value;
  const grid = gridOf(session, axis);
  const box = useSignal<Box | undefined>(undefined);
  const [first, last] = spanOf(session.selected.value);
  const rows = tracks.flatMap(({ keys }, row) => (keys.some(({ id }) => selection.has(id)) ? [row] : []));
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

  const draw = (context: CanvasRenderingContext2D, size: Size): void => {
    drawGrid(context, size, grid, axis);
    for (const [row, { keys }] of tracks.entries()) {
      const y = (row + 0.5) * ROW_HEIGHT;
      const from = keys[0]?.time ?? 0;
      const to = keys.at(-1)?.time ?? 0;
      context.fillStyle = "#ffffff0a";
      context.fillRect(0, (row + 1) * ROW_HEIGHT - 1, size.width, 1);
      context.fillStyle = themeColor("line");
      const left = Math.max(axis.xOf(from), 0);
      const right = Math.min(axis.xOf(to), size.width);
      context.fillRect(left, y - 1, Math.max(right - left, 0), 2);
      drawKeys(context, keys, selection, axis, () => y);
    }
    context.fillStyle = themeColor("accent");
    for (const { x } of handles) context.fillRect(x - 1.5, top, 3, bottom - top);
    if (shownBox) drawBox(context, shownBox);
  };

  const hitTest = (event: MouseEvent) => {
    const [x, y] = pointerPosition(event);
    const track = tracks[Math.floor(y / ROW_HEIGHT)];
    const handle = handles.find((each) => Math.abs(each.x - x) <= 4 && y >= top && y <= bottom);
    return { x, track, handle, key: track && nearest(track.keys, ({ time }) => Math.abs(axis.xOf(time) - x)) };
  };
  const onPointerDown = (press: PointerEvent): void => {
    const { track, key, handle } = hitTest(press);
    if (handle) {
      const { time, about } = handle;
      const snap = createSnapper(session, axis, selection);
      dragEdit(press, session.editor, ([right], event) =>
        stretchKeys(
          selection,
          about,
          Math.max((snap(time + right * axis.secondsPerPixel, event) - about) / (time - about), 0.01),
        ),
      );
    } else if (track && key) pressKey(session, axis, press, track, key);
    else
      pressBackground(session, press, box, ([left, upper, right, lower]) =>
        tracks
          .slice(Math.max(Math.round(upper / ROW_HEIGHT), 0), Math.max(Math.round(lower / ROW_HEIGHT), 0))
          .flatMap(({ keys }) => keys.filter(({ time }) => axis.xOf(time) >= left && axis.xOf(time) <= right))
          .map(({ id }) => id),
      );
  };
  const onDblClick = (event: MouseEvent): void => {
    const { x, track, key } = hitTest(event);
    if (key) session.seek(key.time);
    else if (track) addKeyAt(session, track, createSnapper(session, axis, selection)(axis.timeAt(x), event));
  };
  const onPointerMove = (event: PointerEvent & { currentTarget: HTMLElement }): void => {
    if (event.buttons) return;
    const { key, handle } = hitTest(event);
    event.currentTarget.style.cursor = handle ? "col-resize" : key ? "pointer" : "";
  };
  return (
    <Canvas2d
      class="key-rows"
      role="img"
      aria-label="Keys. Double-click to add one."
      {...{ draw, onPointerDown, onPointerMove, onDblClick }}
    />
  );
}
