import { type Analysis, analyse, type Envelope } from "../audio/analysis.ts";
import { decodeSound } from "../audio/decode.ts";
import type { Sound } from "../audio/sound.ts";
import { assertAssetKind, type ReadAsset } from "../timeline/format/assets.ts";
import { loadIncludes } from "../timeline/format/includes.ts";
import { type IncludedFiles, readTimeline } from "../timeline/format/read.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { loadTitleAssets, type TitleAssets } from "../titles/assets.ts";

/** What a player needs: a timeline, with its sound and its title assets decoded. */
export interface Playable {
  readonly timeline: Timeline;
  readonly sound?: Sound | undefined;
  readonly titleAssets?: TitleAssets;
  /** The files that the timeline names, by their paths. */
  readonly files?: Readonly<Record<string, Uint8Array<ArrayBuffer>>>;
  /** Whether the timeline is being edited. If so, its shaders are compiled only as they are needed. */
  readonly isDraft?: boolean;
}

/** A playable timeline together with its source, so that it can be edited, saved and embedded. */
export interface Show extends Playable {
  /** The name of the timeline's file. */
  readonly name: string;
  readonly text: string;
  readonly files: NonNullable<Playable["files"]>;
  readonly included: IncludedFiles;
  readonly readAsset: ReadAsset;
}

interface Soundtrack {
  readonly bytes: Uint8Array;
  /** The timeline's `audio`, as JSON. */
  readonly settings: string;
  readonly sound: Sound;
  readonly analysis: Analysis;
}

let lastSoundtrack: Soundtrack | undefined;

function isSameFile(a: Uint8Array, b: Uint8Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** Decodes and analyses a soundtrack. The last result is cached, since the studio reopens a timeline at many edits. */
async function loadSoundtrack(bytes: Uint8Array<ArrayBuffer>, audio: Envelope & { file: string }): Promise<Soundtrack> {
  const settings = JSON.stringify(audio);
  if (lastSoundtrack?.settings === settings && isSameFile(lastSoundtrack.bytes, bytes)) {
    lastSoundtrack = { ...lastSoundtrack, bytes };
    return lastSoundtrack;
  }
  const sound = await decodeSound(bytes.slice().buffer, audio.file);
  lastSoundtrack = { bytes, settings, sound, analysis: analyse(sound, audio) };
  return lastSoundtrack;
}

/** Reads a timeline's text, and fetches and decodes every file that the timeline names. */
export async function openShow(name: string, text: string, readAsset: ReadAsset): Promise<Show> {
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  const readAndCheck: ReadAsset = async (asset) => {
    const bytes = await readAsset(asset);
    assertAssetKind(asset, bytes);
    files.set(asset.path, bytes);
    return bytes;
  };
  const included = await loadIncludes(text, readAndCheck);
  const timeline = readTimeline(text, name, included);
  const { audio } = timeline;
  const music = audio && (await loadSoundtrack(await readAndCheck({ kind: "audio", path: audio.file }), audio));
  const titleAssets = await loadTitleAssets(timeline, readAndCheck);
  return {
    ...{ name, text, readAsset, included, titleAssets },
    timeline: { ...timeline, analysis: music?.analysis },
    sound: music?.sound,
    files: Object.fromEntries(files),
  };
}
