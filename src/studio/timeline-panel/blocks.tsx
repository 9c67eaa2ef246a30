import type { JSX } from "preact";
import { clamp } from "../../math/scalar.ts";
import { formatTime } from "../../timeline/model/time.ts";
import { motionOf, type Owner } from "../document/owners.ts";
import { endBlockAt, moveBlock } from "../edits/blocks.ts";
import type { Session } from "../session.ts";
import { px } from "../widgets/canvas.tsx";
import { dragEdit } from "../widgets/drag-edit.ts";
import { type Axis, createSnapper } from "./axis.ts";

const BLOCK_HEIGHT = 20;
const MAX_LEVELS = 3;

/** Gives each block the first level, from the top, on which it overlaps no other block. */
function levelsOf(blocks: readonly Owner[]): Map<Owner, number> {
  const ends: number[] = [];
  const level = (block: Owner): [Owner, number] => {
    const free = ends.findIndex((end) => end <= block.start + 1e-9);
    const chosenLevel = Math.min(free < 0 ? ends.length : free, MAX_LEVELS - 1);
    ends[chosenLevel] = block.kind === "marker" ? block.start : block.end;
    return [block, chosenLevel];
  };
  return new Map(blocks.toSorted((a, b) => a.start - b.start).map(level));
}

/** Shots, titles or markers, as buttons that can be dragged. */
export function Blocks({
  session,
  axis,
  blocks,
}: {
  session: Session;
  axis: Axis;
  blocks: readonly Owner[];
}): JSX.Element {
  const levels = levelsOf(blocks);
  const selectedId = session.blockId.value;
  const current = session.shot.value;
  const pick = (block: Owner): void => {
    session.selectBlock(block.id);
    const time = session.time.peek();
    // The playhead moves into the block, so that the user sees what is being edited.
    if (block.kind === "marker") session.seek(block.start);
    else if (time < block.start || time >= block.end) session.seek((block.start + block.end) / 2);
  };
  const press = (event: PointerEvent, block: Owner): void => {
    const isEnd = (event.target as Element).matches(".end");
    const ownKeys = session.tracks.peek().flatMap(({ owner, keys }) => (owner.id === block.id ? keys : []));
    const snap = createSnapper(session, axis, new Set([block, ...ownKeys].map(({ id }) => id)));
    session.selectBlock(block.id);
    dragEdit(
      event,
      session.editor,
      ([right], move) => {
        const time = snap((isEnd ? block.end : block.start) + right * axis.secondsPerPixel, move);
        return (isEnd ? endBlockAt : moveBlock)(block.id, time);
      },
      () => pick(block),
    );
  };
  const xOf = (time: number): number => clamp(axis.xOf(time), -8, axis.width + 8);
  const transitionWidthOf = (block: Owner): number => {
    const evaluated = session.editor.timeline.shots.find((shot) => shot === motionOf(session.editor.timeline, block));
    return evaluated ? xOf(block.start + evaluated.transition.duration) - xOf(block.start) : 0;
  };
  return (
    <div class="blocks" style={{ height: px(BLOCK_HEIGHT * (Math.max(0, ...levels.values()) + 1)) }}>
      {blocks
        .filter(
          ({ kind, start, end }) => axis.xOf(kind === "marker" ? start : end) >= 0 && axis.xOf(start) <= axis.width,
        )
        .map((block) => (
          <button
            key={block.id}
            type="button"
            class={`${block.kind}-block ${block.id === current?.id ? "current" : ""}`}
            aria-label={`${block.kind} ${block.label} at ${formatTime(block.start, 2)}`}
            aria-pressed={block.id === selectedId}
            title={block.label}
            style={{
              left: px(xOf(block.start)),
              top: px(BLOCK_HEIGHT * (levels.get(block) ?? 0)),
              width: block.kind === "marker" ? undefined : px(Math.max(xOf(block.end) - xOf(block.start) - 1, 4)),
            }}
            onPointerDown={(event) => press(event, block)}
            onClick={({ detail }) => detail === 0 && pick(block)}
          >
            {block.kind === "shot" && <i style={{ width: px(transitionWidthOf(block)) }} />}
            <span>{block.label}</span>
            {block.kind === "title" && <b class="end" />}
          </button>
        ))}
    </div>
  );
}
