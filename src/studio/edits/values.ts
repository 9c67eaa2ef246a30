import { type Edit, type Id, setIn } from "../document/draft.ts";
import { ownerOf } from "../document/owners.ts";

/** Sets the value at a path inside the timeline, a shot, a title, a layer or a marker. `undefined` removes the value. */
export function setField(ownerId: Id, path: readonly string[], value: unknown): Edit {
  return (draft) => {
    const owner = ownerOf(draft, ownerId);
    return owner ? setIn(draft, [...owner.path, ...path], value) : draft;
  };
}

/** Sets the value that a parameter has when it has no keys. */
export function setStaticValue(ownerId: Id, name: string, value: unknown): Edit {
  return (draft) => {
    const isOutsideScene = ownerOf(draft, ownerId)?.kind === "title" || name === "opacity";
    return setField(ownerId, isOutsideScene ? [name] : ["scene", name], value)(draft);
  };
}

export function setDriver(ownerId: Id, name: string, text: string): Edit {
  return setField(ownerId, ["drivers", name], text.trim() === "" ? undefined : text);
}

/** One edit that applies several edits in order. */
export function combineEdits(...edits: readonly Edit[]): Edit {
  return (draft) => edits.reduce((edited, edit) => edit(edited), draft);
}
