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

const digests = new WeakMap<Uint8Array, string>();
let lastSoundtrack: { readonly key: string; readonly sound: Sound; readonly analysis: Analysis } | undefined;

/** Decodes and analyses a soundtrack. The last result is cached, since the studio reopens a timeline at many edits. */
async function loadSoundtrack(
  bytes: Uint8Array<ArrayBuffer>,
  audio: Envelope & { file: string },
): Promise<typeof lastSoundtrack> {
  digests.set(bytes, digests.get(bytes) ?? new Uint32Array(await crypto.subtle.digest("SHA-256", bytes)).join());
  const key = JSON.stringify([audio, digests.get(bytes)]);
  if (lastSoundtrack?.key === key) return lastSoundtrack;
  const sound = await decodeSound(bytes.slice().buffer, audio.file);
  lastSoundtrack = { key, sound, analysis: analyse(sound, audio) };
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
