import type { Vector } from "../../math/geometry.ts";
import type { Edit } from "../document/draft.ts";
import type { Editor } from "../editor.ts";
import { drag } from "./drag.ts";

/** A drag that is one step of undo. Each move edits the draft as it was at the press, so what it passes over is unharmed. */
export function dragEdit(
  press: PointerEvent,
  editor: Editor,
  editAt: (by: Vector, event: PointerEvent) => Edit,
  onClick?: () => void,
): void {
  editor.endGesture();
  const start = editor.draft.peek();
  drag(press, {
    move: (by, event) => void editor.apply(() => editAt(by, event)(start), "drag"),
    cancel: () => editor.cancelGesture(),
    end(hasMoved) {
      if (editor.draft.peek() === start) editor.cancelGesture();
      editor.endGesture();
      if (!hasMoved) onClick?.();
    },
  });
}
