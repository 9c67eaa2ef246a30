import { type Command, command } from "../ui/keyboard.ts";
import { addMarker, addShot, addTitle } from "./adding.ts";
import { copyKeys, pasteKeys } from "./clipboard.ts";
import { TIME_TOLERANCE } from "./document/times.ts";
import { moveBlock, removeBlock } from "./edits/blocks.ts";
import { deleteKeys, moveKeys, spanOf, stretchKeys } from "./edits/keys.ts";
import { keyView } from "./keying.ts";
import type { Session } from "./session.ts";

/** What the panels and the keys can ask of the page that opened the studio. */
export interface Host {
  openFile(): void;
  startNew(): void;
  copyLink(): void;
  findLoop(): void;
  export(): void;
  help(): void;
  close(): void;
}

export function toggle(flag: { value: boolean }): void {
  flag.value = !flag.value;
}

export function deleteSelected({ editor, selection, blockId }: Session): void {
  const id = blockId.peek();
  editor.applyOrReport(id && selection.peek().size === 0 ? removeBlock(id) : deleteKeys(selection.peek()));
}

/**
 * Sets the in point (0) or the out point (1) at the playhead. The other point is reset if it would be on the wrong
 * side.
 */
export function setRangeEnd({ range, time, editor }: Session, end: 0 | 1): void {
  const now = time.peek();
  const { duration } = editor.timeline;
  const [from = 0, to = duration] = range.peek() ?? [];
  const changed = end === 0 ? ([now, to > now ? to : duration] as const) : ([from < now ? from : 0, now] as const);
  range.value = changed[1] > changed[0] ? changed : undefined;
}

/**
 * Moves the playhead to the next key or block in a direction, and selects the keys there, or with `adds` adds them to
 * the selection. While a track's name has the focus, the other tracks' keys are ignored.
 */
function stepToKey(session: Session, direction: number, adds: boolean): void {
  const focused = session.focusedTrack.peek();
  const tracks = focused && document.activeElement?.matches(".track-name") ? [focused] : session.tracks.peek();
  const keys = tracks.flatMap((track) => track.keys);
  const distance = [...keys.map(({ time }) => time), ...session.owners.peek().all.map(({ start }) => start)]
    .map((time) => (time - session.time.peek()) * direction)
    .reduce((nearest, gap) => (gap > TIME_TOLERANCE ? Math.min(nearest, gap) : nearest), Infinity);
  if (distance === Infinity) return;
  const time = session.time.peek() + distance * direction;
  session.seek(time);
  const keysThere = keys.filter((key) => Math.abs(key.time - time) < TIME_TOLERANCE).map(({ id }) => id);
  session.select([...(adds ? session.selection.peek() : []), ...keysThere]);
}

/** The studio's keyboard shortcuts. */
export function studioCommands(session: Session, host: Host): Command[] {
  const { editor, selection, time } = session;
  const stepSeconds = (index: number, isLong: boolean): number =>
    (index ? 1 : -1) * (isLong ? (session.beat.peek() ?? 1) : 1 / editor.timeline.fps);
  const nudge = (index: number, isLong: boolean): void => {
    const block = session.block.peek();
    const seconds = stepSeconds(index, isLong);
    editor.applyOrReport(
      block && selection.peek().size === 0
        ? moveBlock(block.id, block.start + seconds)
        : moveKeys(selection.peek(), seconds),
    );
  };
  const step = (index: number, isLong: boolean): void => {
    const seconds = stepSeconds(index, isLong);
    const origin = isLong && session.beat.peek() ? editor.timeline.beatOffset : 0;
    // Goes to the next grid line. The extra 0.01 covers a playhead that rounding has left just short of a line.
    session.seek(origin + Math.floor((time.peek() - origin) / seconds + 1.01) * seconds);
  };
  const dismiss = (): void => {
    if (selection.peek().size === 0 && !session.block.peek()) session.overrides.release();
    session.selectBlock(undefined);
  };
  return [
    command("Space", "Play or pause", () => session.togglePlaying()),
    command("ArrowLeft ArrowRight", "Back or on a frame; with Shift, a beat or a second", step, "← →"),
    command(
      "ArrowUp ArrowDown",
      "To the key or block before or after; selects keys, and Shift adds",
      (index, adds) => stepToKey(session, index ? 1 : -1, adds),
      "↑ ↓",
    ),
    command("Home End", "To the start or the end", (index) => session.seek(index * editor.timeline.duration)),
    command("i o", "Set the in or the out point of the range that loops", (index) =>
      setRangeEnd(session, index ? 1 : 0),
    ),
    command("u", "Clear that range", () => {
      session.range.value = undefined;
    }),
    command("k", "Key the view, and all that is not keyed yet", () => keyView(session)),
    command("a", "Auto-key", () => toggle(session.autoKeys)),
    command("s t m", "Add a shot, a title or a marker", (index) => [addShot, addTitle, addMarker][index]?.(session)),
    command(", .", "Nudge the selection a frame; with Shift, a beat or a second", nudge),
    command("[ ]", "Squeeze or stretch the selected keys", (index) =>
      editor.applyOrReport(stretchKeys(selection.peek(), spanOf(session.selected.peek())[0], 1.1 ** (index ? 1 : -1))),
    ),
    command("Delete Backspace", "Delete the selection", () => deleteSelected(session), "Delete"),
    command("Escape", "Select nothing; then drop what is not keyed", dismiss, "Esc"),
    command("Ctrl+a", "Select all keys", () =>
      session.select(session.tracks.peek().flatMap(({ keys }) => keys.map(({ id }) => id))),
    ),
    command("Ctrl+c Ctrl+x", "Copy or cut keys", (index) => {
      copyKeys(session);
      if (index) editor.applyOrReport(deleteKeys(selection.peek()));
    }),
    command("Ctrl+v", "Paste them at the playhead", () => pasteKeys(session)),
    command("Ctrl+z Ctrl+y", "Undo, and redo (also with Shift)", (index, withShift) =>
      editor[index || withShift ? "redo" : "undo"](),
    ),
    command("c", "Curves or keys", () => toggle(session.showsCurve)),
    command("n", "Snapping (Alt suspends it in a drag)", () => toggle(session.snaps)),
    command(
      "- + =",
      "Show more or less time (or Ctrl and the wheel)",
      (index) => session.zoomTimes(index ? 1.5 : 1 / 1.5, time.peek()),
      "− +",
    ),
    command("z", "Make an endless zoom at the pointer", host.findLoop),
    command("Ctrl+s", "Save", () => session.save()),
    command("Ctrl+o", "Open", host.openFile),
    command("r", "Export a clip", host.export),
    command("e", "Back to the player", host.close),
    command("?", "These keys", host.help),
  ];
}
