// Gives the image trap a file of the user's, or the camera.

import { Failure, messageOf } from "../base/failure.ts";
import { assetOfImage, extensionsOf } from "../timeline/format/assets.ts";
import { stillOf } from "../timeline/model/timeline.ts";
import { loadTitleAssets } from "../titles/assets.ts";
import { pickFiles } from "../ui/files.ts";
import type { ImageSource } from "../values/image.ts";
import type { Owner } from "./document/owners.ts";
import { enterValues } from "./keying.ts";
import type { Session } from "./session.ts";

/** Enters an image for the scene or for a layer, and turns the trap on if it is off. */
export function showInTrap(session: Session, trapImage: ImageSource, layer?: Owner): void {
  const { trap, trapShape } = (layer ? session.picture : session.scene).peek();
  const turnedOn = { ...(trap === 0 && { trap: 1 }), ...(trapShape !== "image" && { trapShape: "image" as const }) };
  // A value between two keys would only be held, and a held file is not loaded.
  const refusal = enterValues(session, { trapImage, ...turnedOn }, { block: layer, keysAnimated: true });
  if (refusal) throw new Failure(refusal);
}

/** The file is decoded first, so that one which cannot be shown leaves the draft as it is. */
export async function addTrapFile(session: Session, file: File, layer?: Owner): Promise<void> {
  const { assets } = session.editor;
  const trapImage = await assets.add(assetOfImage(file.name)?.kind ?? "image", file);
  const { scene } = session.editor.timeline;
  await loadTitleAssets(stillOf({ ...scene, trapImage }), assets.read);
  showInTrap(session, trapImage, layer);
  session.notices.clearError();
}

export function pickTrapFile(session: Session, layer?: Owner): void {
  pickFiles([...extensionsOf("image"), ...extensionsOf("video")].join(), ([file]) => {
    if (file) addTrapFile(session, file, layer).catch((error: unknown) => session.notices.error(messageOf(error)));
  });
}
