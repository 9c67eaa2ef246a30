import cyrillic from "@fontsource-variable/jost/files/jost-cyrillic-wght-normal.woff2?url";
import latinExtended from "@fontsource-variable/jost/files/jost-latin-ext-wght-normal.woff2?url";
import latin from "@fontsource-variable/jost/files/jost-latin-wght-normal.woff2?url";
import { Failure } from "../base/failure.ts";
import { allScopes } from "../timeline/evaluate/scopes.ts";
import { type Asset, assetsOf, type ReadAsset } from "../timeline/format/assets.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** A user's font, which stays installed in the page for as long as something refers to this object. */
export interface LoadedFont {
  /** Its name for CSS, which is generated and never the user's text. */
  readonly family: string;
}

/** The fonts and images that a timeline's titles need, decoded on this thread, by their paths. */
export interface TitleAssets {
  readonly fonts: ReadonlyMap<string, LoadedFont>;
  readonly images: ReadonlyMap<string, ImageBitmap>;
}

export const NO_TITLE_ASSETS: TitleAssets = { fonts: new Map(), images: new Map() };

/** Each part of the bundled font is a family, so that a letter which one lacks is taken from the next. */
const BUNDLED = { EscapementLatin: latin, EscapementLatinExtended: latinExtended, EscapementCyrillic: cyrillic };
export const BUNDLED_FAMILIES = Object.keys(BUNDLED).join();

/** A worker has no document, and has its fonts on its global object. */
const installedFonts = (): FontFaceSet => (globalThis.document ?? (globalThis as unknown as Document)).fonts;

async function installFont(family: string, source: string | Uint8Array<ArrayBuffer>): Promise<FontFace> {
  const face = await new FontFace(family, source, { weight: "100 900" }).load();
  installedFonts().add(face);
  return face;
}

let bundled: Promise<unknown> | undefined;

export function loadBundledFont(): Promise<unknown> {
  // A packed show has only the parts that its titles need.
  bundled ??= Promise.all(Object.entries(BUNDLED).map(([family, url]) => url && installFont(family, `url("${url}")`)));
  return bundled;
}

/** Decoded assets by their bytes, since a timeline that is being edited is opened again at every change. */
const decoded = new WeakMap<Uint8Array, LoadedFont | ImageBitmap>();
let fontsLoaded = 0;
/** Shows, undo steps and pads share a font, and none of them owns it. So it is removed when the last of them is collected. */
const unusedFonts = new FinalizationRegistry<FontFace>((face) => installedFonts().delete(face));

async function loadFont(bytes: Uint8Array<ArrayBuffer>): Promise<LoadedFont> {
  const font = { family: `EscapementOwn${fontsLoaded++}` };
  unusedFonts.register(font, await installFont(font.family, bytes));
  return font;
}

async function decode({ kind, path }: Asset, bytes: Uint8Array<ArrayBuffer>): Promise<LoadedFont | ImageBitmap> {
  try {
    const made =
      decoded.get(bytes) ?? (await (kind === "font" ? loadFont(bytes) : createImageBitmap(new Blob([bytes]))));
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
  const fonts = new Map<string, LoadedFont>();
  const images = new Map<string, ImageBitmap>();
  for (const asset of titleAssetFiles(timeline)) {
    const made = await decode(asset, await readAsset(asset));
    if ("family" in made) fonts.set(asset.path, made);
    else images.set(asset.path, made);
  }
  return { fonts, images };
}
