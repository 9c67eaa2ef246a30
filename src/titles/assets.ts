import cyrillic from "@fontsource-variable/jost/files/jost-cyrillic-wght-normal.woff2?url";
import latinExtended from "@fontsource-variable/jost/files/jost-latin-ext-wght-normal.woff2?url";
import latin from "@fontsource-variable/jost/files/jost-latin-wght-normal.woff2?url";
import { Failure } from "../base/failure.ts";
import { allScopes } from "../timeline/evaluate/scopes.ts";
import { type Asset, assetsOf, type ReadAsset } from "../timeline/format/assets.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** The fonts and images that a timeline's titles need, decoded on this thread, by their paths. */
export interface TitleAssets {
  /** Names for CSS, which are ours and never the user's text. */
  readonly families: ReadonlyMap<string, string>;
  readonly images: ReadonlyMap<string, ImageBitmap>;
}

export const NO_TITLE_ASSETS: TitleAssets = { families: new Map(), images: new Map() };

/** Each part of the bundled font is a family, so that a letter which one lacks is taken from the next. */
const BUNDLED = { EscapementLatin: latin, EscapementLatinExtended: latinExtended, EscapementCyrillic: cyrillic };
export const BUNDLED_FAMILIES = Object.keys(BUNDLED).join();

async function addFont(family: string, source: string | Uint8Array<ArrayBuffer>): Promise<string> {
  // A worker has its fonts on itself.
  const { fonts } = globalThis.document ?? (globalThis as unknown as Document);
  fonts.add(await new FontFace(family, source, { weight: "100 900" }).load());
  return family;
}

let bundled: Promise<unknown> | undefined;

export function loadBundledFont(): Promise<unknown> {
  // A packed show has only the parts that its titles need.
  bundled ??= Promise.all(Object.entries(BUNDLED).map(([family, url]) => url && addFont(family, `url("${url}")`)));
  return bundled;
}

/** By the bytes themselves, since a timeline that is being edited is opened again and again. */
const decoded = new WeakMap<Uint8Array, string | ImageBitmap>();
let fontsAdded = 0;

async function decode({ kind, path }: Asset, bytes: Uint8Array<ArrayBuffer>): Promise<string | ImageBitmap> {
  try {
    const made =
      decoded.get(bytes) ??
      (await (kind === "font" ? addFont(`EscapementOwn${fontsAdded++}`, bytes) : createImageBitmap(new Blob([bytes]))));
    decoded.set(bytes, made);
    return made;
  } catch {
    throw new Failure(`${path} cannot be decoded: it is damaged, or too large. Save the ${kind} again.`);
  }
}

export function titleAssetFiles(timeline: Timeline): Asset[] {
  return assetsOf(timeline).filter(({ kind }) => kind === "font" || kind === "image");
}

export async function loadTitleAssets(timeline: Timeline, readAsset: ReadAsset): Promise<TitleAssets> {
  if (allScopes(timeline).some(({ titles }) => titles.length > 0)) await loadBundledFont();
  const families = new Map<string, string>();
  const images = new Map<string, ImageBitmap>();
  for (const asset of titleAssetFiles(timeline)) {
    const made = await decode(asset, await readAsset(asset));
    if (typeof made === "string") families.set(asset.path, made);
    else images.set(asset.path, made);
  }
  return { families, images };
}
