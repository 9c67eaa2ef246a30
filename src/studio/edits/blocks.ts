// Edits of blocks, which are shots, titles and markers.
import { clamp } from "../../math/scalar.ts";
import { type Edit, type Id, type Item, setIn } from "../document/draft.ts";
import { ownerOf, ownersOf } from "../document/owners.ts";
import { formatLike, secondsOf, withoutOffset } from "../document/times.ts";

const MIN_BLOCK_SECONDS = 0.01;

/**
 * Adds a block at `time`. The block's own `t` only gives the time's format. Titles are listed from back to front, and
 * the other blocks by time.
 */
export function addBlock(list: "shots" | "titles" | "markers", time: number, block: Item): Edit {
  return (draft) => {
    const { tempo } = ownersOf(draft).timeline;
    const items: readonly Item[] = draft[list] ?? [];
    const index = list === "titles" ? items.length : items.findLastIndex(({ t }) => secondsOf(t, tempo) <= time) + 1;
    const t = formatLike(time, items[index - 1]?.t || block.t, tempo);
    return setIn(draft, [list], items.toSpliced(index, 0, { ...block, t }));
  };
}

export function removeBlock(id: Id): Edit {
  return (draft) => {
    const block = ownerOf(draft, id);
    return block?.parent ? setIn(draft, block.path, undefined) : draft;
  };
}

/** Moves a block, with its keys and titles, to start at `time`. A shot stops short of its neighbours. */
export function moveBlock(id: Id, time: number): Edit {
  return (draft) => {
    const block = ownerOf(draft, id);
    if (!block?.parent || block.kind === "layer") return draft;
    const { shots, timeline } = ownersOf(draft);
    const index = shots.indexOf(block);
    const [before, after] = index < 0 ? [] : [shots[index - 1], shots[index + 1]];
    const earliest = before ? before.start + MIN_BLOCK_SECONDS : block.parent.start;
    const start = clamp(time, earliest, after ? after.start - MIN_BLOCK_SECONDS : Math.max(timeline.end, block.start));
    if (Math.abs(start - block.start) < 1e-9) return draft;
    return setIn(
      draft,
      [...block.path, "t"],
      formatLike(start - block.parent.start, block.written.t, block.parent.tempo),
    );
  };
}

/** Sets a title's duration so that the title ends at `time`. */
export function endBlockAt(id: Id, time: number): Edit {
  return (draft) => {
    const block = ownerOf(draft, id);
    if (block?.kind !== "title") return draft;
    const { written, start, tempo } = block;
    const path = [...block.path, "duration"];
    return setIn(
      draft,
      path,
      formatLike(Math.max(time - start, MIN_BLOCK_SECONDS), written.duration ?? written.t, withoutOffset(tempo)),
    );
  };
}
