// Adds shots, titles and markers at the playhead, and files from the user.

import { Failure, messageOf } from "../base/failure.ts";
import { isRecord } from "../base/print-json.ts";
import { hasImageTrap } from "../scene/image-trap.ts";
import { PARAMETER_NAMES } from "../scene/parameters.ts";
import { type AssetKind, isOfKind, SIGNATURE_BYTES } from "../timeline/format/assets.ts";
import { loadBundledFont } from "../titles/assets.ts";
import { isVideo } from "../values/image.ts";
import { type Edit, ID, type Id, type Item, newItem, setIn } from "./document/draft.ts";
import { TIME_TOLERANCE } from "./document/times.ts";
import { addBlock } from "./edits/blocks.ts";
import { combineEdits, setField } from "./edits/values.ts";
import type { Session } from "./session.ts";
import { addTrapFile } from "./trap-files.ts";

function blockAtPlayhead(
  session: Session,
  list: "shots" | "titles" | "markers",
  fields: object,
): { id: Id; edit: Edit } {
  const time = session.time.peek();
  const block: Item = newItem({ t: session.timeFormatAt(time), ...fields });
  return { id: block[ID], edit: addBlock(list, time, block) };
}

function add(session: Session, ...description: [list: "shots" | "titles" | "markers", fields: object]): void {
  const { id, edit } = blockAtPlayhead(session, ...description);
  session.editor.applyOrReport(edit);
  session.selectBlock(id);
}

/** Adds a shot that starts with the picture at the playhead, and has a camera of its own. */
export function addShot(session: Session): void {
  const scene = session.scene.peek();
  const { timeline } = session.editor;
  const shot = session.shot.peek();
  const belongsToShot = (name: keyof typeof scene): boolean =>
    name in timeline.tracks && !shot?.written.tracks?.[name]
      ? ["c", "center", "zoom", "rotation", "tilt"].includes(name)
      : !["grainSeed", "trapTime"].includes(name) &&
        JSON.stringify(scene[name]) !== JSON.stringify(timeline.scene[name]);
  const names = PARAMETER_NAMES.filter(belongsToShot);
  add(
    session,
    "shots",
    names.length > 0 ? { scene: Object.fromEntries(names.map((name) => [name, scene[name]])) } : {},
  );
}

const NEW_TITLE = { duration: 4, shadow: 0.8 };

export function addTitle(session: Session): void {
  void loadBundledFont().then(() => {
    add(session, "titles", { text: "Title", ...NEW_TITLE });
    // Focuses the text field once the inspector shows it. Otherwise the user's typing would run commands.
    setTimeout(() => {
      const field = document.querySelector<HTMLTextAreaElement>(".inspector textarea");
      field?.focus();
      field?.select();
    });
  });
}

export function addMarker(session: Session): void {
  const existing = session.owners
    .peek()
    .markers.find(({ start }) => Math.abs(start - session.time.peek()) < TIME_TOLERANCE);
  if (existing) session.selectBlock(existing.id);
  else add(session, "markers", {});
}

async function setMusic(session: Session, path: string): Promise<void> {
  const { editor } = session;
  await editor.applyAndLoad((draft) => setIn(draft, isRecord(draft.audio) ? ["audio", "file"] : ["audio"], path));
  // Read after the await, since the user may have typed a tempo while the music was decoded.
  const { id, written } = session.owners.peek().timeline;
  const tempo = editor.timeline.analysis?.tempo;
  if (!tempo) return;
  if (written.bpm !== undefined) {
    // An existing tempo is kept, since a change would move the keys whose times are in beats.
    if (tempo.bpm !== editor.timeline.bpm)
      session.notices.hint(`This music has ${tempo.bpm} beats a minute. The Timeline tab can take that over.`);
    return;
  }
  editor.applyOrReport(combineEdits(setField(id, ["bpm"], tempo.bpm), setField(id, ["beatOffset"], tempo.beatOffset)));
  session.notices.hint(`${tempo.bpm} beats a minute. Press ƒ beside a parameter to make it follow the music.`);
}

async function addFile(session: Session, file: File, asShot: boolean): Promise<void> {
  // The same kinds of video file also hold music, which is what they are taken for while no image trap shows.
  if (isVideo(file.name) && hasImageTrap(session.scene.peek())) return addTrapFile(session, file, session.layer.peek());
  const head = new Uint8Array(await file.slice(0, SIGNATURE_BYTES).arrayBuffer());
  const kind = asShot
    ? "timeline"
    : (["image", "font", "audio"] satisfies AssetKind[]).find((each) => isOfKind(each, head));
  if (!kind) throw new Failure(`${file.name} is not music, an image or a font that Escapement reads.`);
  const title = session.block.peek();
  if (kind === "font" && title?.written.text === undefined)
    throw new Failure(`Select a title first, to give it ${file.name}.`);
  const path = await session.editor.assets.add(kind, file);
  if (kind === "audio") return setMusic(session, path);
  if (kind === "font" && title) return void (await session.editor.applyAndLoad(setField(title.id, ["font"], path)));
  const { id, edit } = asShot
    ? blockAtPlayhead(session, "shots", { file: path })
    : blockAtPlayhead(session, "titles", { image: path, size: 0.3, duration: NEW_TITLE.duration });
  await session.editor.applyAndLoad(edit);
  session.selectBlock(id);
}

/**
 * Adds files: music as the soundtrack, an image as a title, and a font to the selected title. With `asShots`, each file
 * is a timeline that becomes a shot.
 */
export async function addFiles(session: Session, files: readonly File[], asShots = false): Promise<void> {
  try {
    for (const file of files) await addFile(session, file, asShots);
    session.notices.clearError();
  } catch (error) {
    session.notices.error(messageOf(error));
  }
}
