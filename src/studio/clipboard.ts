import { type DraftKey, ID, newItem } from "./document/draft.ts";
import { hasOwnParameters, type Owner, ownersOf } from "./document/owners.ts";
import { insertKeys, spanOf } from "./edits/keys.ts";
import { combineEdits } from "./edits/values.ts";
import type { Session } from "./session.ts";

interface CopiedTrack {
  readonly name: string;
  /** The title or the layer that the keys were copied from, if they belong to one. */
  readonly source: Owner | undefined;
  /** Each `offset` is in seconds after the earliest key that was copied. */
  readonly keys: readonly { readonly offset: number; readonly key: DraftKey }[];
}

/** The clipboard outlives a session, so keys can go from one timeline to another. */
let copied: readonly CopiedTrack[] = [];

export function copyKeys(session: Session): void {
  const tracks = session.selected.peek();
  if (tracks.length === 0) return;
  const [first] = spanOf(tracks);
  copied = tracks.map(({ owner, name, keys }) => ({
    name,
    source: hasOwnParameters(owner) ? owner : undefined,
    keys: keys.map(({ time, written }) => ({ offset: time - first, key: written })),
  }));
}

/** Pastes the keys with the earliest at the playhead, into the shot there or into the selected title or layer. */
export function pasteKeys(session: Session): void {
  const block = session.block.peek();
  const groups = copied.map(({ name, source, keys }) => ({
    ownerId: source ? (block?.kind === source.kind ? block : source).id : session.ownerFor(name).id,
    insertions: keys.map(({ offset, key }) => ({ name, time: session.time.peek() + offset, key: newItem(key) })),
  }));
  const { timeline } = ownersOf(session.editor.draft.peek());
  const endOf = ({ insertions }: (typeof groups)[number]): number => insertions.at(-1)?.time ?? 0;
  if (groups.some((group) => group.ownerId === timeline.id && endOf(group) > timeline.maxKeyTime + 1e-9)) {
    session.notices.hint("These keys would run past the end of the loop. Paste them earlier, or lengthen it.");
    return;
  }
  session.editor.applyOrReport(
    combineEdits(...groups.map(({ ownerId, insertions }) => insertKeys(ownerId, insertions))),
  );
  const last = Math.max(...groups.map(endOf));
  if (last > timeline.end + 1e-9) session.notices.hint("Some of these keys lie past the end. Press − to see them.");
  session.select(groups.flatMap(({ insertions }) => insertions.map(({ key }) => key[ID])));
}
