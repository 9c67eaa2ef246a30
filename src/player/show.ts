import { type Analysis, analyse, type Response } from "../audio/analysis.ts";
import type { Sound } from "../audio/sound.ts";
import { type Artwork, artworkAssets, loadArtwork } from "../render/stage/artwork.ts";
import { assertAssetKind, type ReadAsset } from "../timeline/assets.ts";
import { includedBy } from "../timeline/load.ts";
import { readTimeline } from "../timeline/read.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { decodeSound } from "./decode-sound.ts";

/** A timeline with what it names, decoded. */
export interface Playable {
  readonly timeline: Timeline;
  readonly sound?: Sound | undefined;
  readonly artwork?: Artwork;
  /** The files of its artwork, by their paths, for another thread to decode. */
  readonly files?: Readonly<Record<string, Uint8Array<ArrayBuffer>>>;
}

export interface Show extends Playable {
  /** Of its file. */
  readonly name: string;
  readonly text: string;
  readonly readAsset: ReadAsset;
}

const digests = new WeakMap<Uint8Array, string>();
let heard: { readonly key: string; readonly sound: Sound; readonly analysis: Analysis } | undefined;

/** The last soundtrack is kept, since a timeline that is being edited is read at every change. */
async function hear(bytes: Uint8Array<ArrayBuffer>, audio: Response & { file: string }): Promise<typeof heard> {
  digests.set(bytes, digests.get(bytes) ?? new Uint32Array(await crypto.subtle.digest("SHA-256", bytes)).join());
  const key = JSON.stringify([audio, digests.get(bytes)]);
  if (heard?.key === key) return heard;
  const sound = await decodeSound(bytes.slice().buffer, audio.file);
  heard = { key, sound, analysis: analyse(sound, audio) };
  return heard;
}

/** Reads a timeline's text, and fetches and decodes all that it names. */
export async function openShow(name: string, text: string, readAsset: ReadAsset): Promise<Show> {
  const checked: ReadAsset = async (asset) => {
    const bytes = await readAsset(asset);
    assertAssetKind(asset, bytes);
    return bytes;
  };
  const timeline = readTimeline(text, name, await includedBy(text, readAsset));
  const { audio } = timeline;
  const music = audio && (await hear(await checked({ kind: "audio", path: audio.file }), audio));
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  for (const asset of artworkAssets(timeline)) files.set(asset.path, await checked(asset));
  const artwork = await loadArtwork(timeline, async (asset) => files.get(asset.path) ?? checked(asset));
  return {
    ...{ name, text, readAsset, artwork },
    timeline: { ...timeline, analysis: music?.analysis },
    sound: music?.sound,
    files: Object.fromEntries(files),
  };
}
