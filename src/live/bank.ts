import { decodeText } from "../base/decode-text.ts";
import { messageOf } from "../base/failure.ts";
import { stemOf } from "../base/file-names.ts";
import { assertAssetKind, type ReadAsset, resolvePath } from "../timeline/format/assets.ts";
import { peekJson } from "../timeline/format/normalise.ts";
import { loadBankClip } from "../timeline/format/set.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { loadTitleAssets, NO_TITLE_ASSETS, type TitleAssets } from "../titles/assets.ts";

/** One timeline of a set's bank, loaded. */
export interface Pad {
  readonly file: string;
  readonly title: string;
  /** The last version that could be read. Undefined if the file has been broken from the start. */
  readonly timeline: Timeline | undefined;
  readonly titleAssets: TitleAssets;
  /** The timeline's own file and the files that it names, by their paths. */
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
  /** Why the file cannot be read now. */
  readonly error?: string | undefined;
}

const hasSameFiles = (a: Pad["files"], b: Pad["files"]): boolean =>
  a.size === b.size &&
  [...a].every(
    ([path, bytes]) => b.get(path)?.length === bytes.length && b.get(path)?.every((byte, at) => byte === bytes[at]),
  );

async function loadPad(file: string, readAsset: ReadAsset, before: Pad | undefined): Promise<Pad> {
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  const read: ReadAsset = async (asset) => {
    const bytes = await readAsset(asset);
    assertAssetKind(asset, bytes);
    files.set(asset.path, bytes);
    return bytes;
  };
  const stem = stemOf(file);
  try {
    const timeline = await loadBankClip(file, "", read);
    const titleAssets = await loadTitleAssets(timeline, read);
    // An unchanged pad keeps its timeline object, because a dive's zoom plans are cached by that object.
    if (before && hasSameFiles(files, before.files)) return { ...before, error: undefined };
    return {
      file,
      timeline,
      titleAssets,
      files,
      title: String(peekJson(decodeText(files.get(file) ?? new Uint8Array())).title ?? stem),
    };
  } catch (error) {
    return {
      file,
      title: stem,
      timeline: undefined,
      titleAssets: NO_TITLE_ASSETS,
      files,
      ...before,
      error: messageOf(error),
    };
  }
}

/**
 * Loads a pad for each path. A broken file never stops the others, and keeps its version from `before` if it has one.
 */
export async function loadBank(paths: readonly string[], readAsset: ReadAsset, before: readonly Pad[]): Promise<Pad[]> {
  const pads: Pad[] = [];
  for (const path of paths) {
    const file = resolvePath("", path);
    const previous = before.find((pad) => pad.file === file);
    pads.push(await loadPad(file, readAsset, previous));
  }
  return pads;
}

/** The fonts and images of all the pads together. */
export function titleAssetsOf(pads: readonly Pad[]): TitleAssets {
  return {
    fonts: new Map(pads.flatMap(({ titleAssets }) => [...titleAssets.fonts])),
    images: new Map(pads.flatMap(({ titleAssets }) => [...titleAssets.images])),
    traps: new Map(pads.flatMap(({ titleAssets }) => [...(titleAssets.traps ?? [])])),
  };
}
