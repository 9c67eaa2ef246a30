import cyrillic from "@fontsource-variable/jost/files/jost-cyrillic-wght-normal.woff2?url";
import latinExtended from "@fontsource-variable/jost/files/jost-latin-ext-wght-normal.woff2?url";
import latin from "@fontsource-variable/jost/files/jost-latin-wght-normal.woff2?url";
import { Failure } from "../base/failure.ts";
import { allScopes } from "../timeline/evaluate/scopes.ts";
import { trapImagesOf } from "../timeline/evaluate/trap-images.ts";
import { type Asset, assetsOf, isDrawnAsset, isSvg, type ReadAsset } from "../timeline/format/assets.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { isText } from "../values/image.ts";
import { loadSvg, type SvgImage } from "./svg.ts";
import { loadSvgInWorker } from "./svg-for-workers.ts";
import { MAX_PICTURE_SIDE, pictureOf, sizeWithSide, type TrapSource } from "./traps/picture.ts";
import { type OpenVideo, openPlayedVideo } from "./traps/played-video.ts";

/** A user's font, which stays installed in the page for as long as something refers to this object. */
export interface LoadedFont {
  /** The font's CSS family name. It is generated, so no text of the user's reaches CSS. */
  readonly family: string;
}

/** The fonts and images that a timeline's titles and traps need, decoded on this thread, by their paths. */
export interface TitleAssets {
  readonly fonts: ReadonlyMap<string, LoadedFont>;
  readonly images: ReadonlyMap<string, ImageBitmap | SvgImage>;
  /** The images and videos that `trapImage` names. */
  readonly traps?: ReadonlyMap<string, TrapSource>;
}

export const NO_TITLE_ASSETS: TitleAssets = { fonts: new Map(), images: new Map() };

/**
 * Each subset of the bundled font is its own family, so that a letter which one subset lacks is taken from the next.
 */
const BUNDLED_FONT_URLS = {
  EscapementLatin: latin,
  EscapementLatinExtended: latinExtended,
  EscapementCyrillic: cyrillic,
};

/** The CSS list of the families in which a title's letters are looked for, given the path of its own font. */
export function familiesOf(font: string | undefined, { fonts }: TitleAssets): string {
  const own = font === undefined ? [] : [fonts.get(font)?.family];
  return [...own, ...Object.keys(BUNDLED_FONT_URLS), "sans-serif"].join();
}

/** A worker has no document, and has its fonts on its global object. */
const installedFonts = (): FontFaceSet => (globalThis.document ?? (globalThis as unknown as Document)).fonts;

async function installFont(family: string, source: string | Uint8Array<ArrayBuffer>): Promise<FontFace> {
  const face = await new FontFace(family, source, { weight: "100 900" }).load();
  installedFonts().add(face);
  return face;
}

let bundledFontLoad: Promise<unknown> | undefined;
let isBundledFontLoaded = false;

export const hasBundledFont = (): boolean => isBundledFontLoaded;

/** Installs the default font on this thread, once. */
export function loadBundledFont(): Promise<unknown> {
  // A packed show has URLs only for the subsets that its titles need.
  bundledFontLoad ??= Promise.all(
    Object.entries(BUNDLED_FONT_URLS).map(([family, url]) => url && installFont(family, `url("${url}")`)),
  ).then(() => {
    isBundledFontLoaded = true;
  });
  return bundledFontLoad;
}

type Decoded = LoadedFont | ImageBitmap | SvgImage;

/** Decoded assets by their bytes, since a timeline that is being edited is opened again at every change. */
const decoded = new WeakMap<Uint8Array, Decoded>();
let fontsLoaded = 0;
/**
 * Shows, undo steps and pads share a font, and none of them owns it. So a font is uninstalled when its `LoadedFont` is
 * garbage-collected.
 */
const unusedFonts = new FinalizationRegistry<FontFace>((face) => installedFonts().delete(face));

async function loadFont(bytes: Uint8Array<ArrayBuffer>): Promise<LoadedFont> {
  const font = { family: `EscapementOwn${fontsLoaded++}` };
  unusedFonts.register(font, await installFont(font.family, bytes));
  return font;
}

function loadImage(bytes: Uint8Array<ArrayBuffer>, path: string): Promise<ImageBitmap | SvgImage> {
  if (!isSvg(bytes)) return createImageBitmap(new Blob([bytes]));
  return "document" in globalThis ? loadSvg(bytes, path) : loadSvgInWorker(bytes, path);
}

async function decode({ kind, path }: Asset, bytes: Uint8Array<ArrayBuffer>): Promise<Decoded> {
  try {
    const result = decoded.get(bytes) ?? (await (kind === "font" ? loadFont(bytes) : loadImage(bytes, path)));
    decoded.set(bytes, result);
    return result;
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`${path} cannot be decoded: it is damaged, or too large. Save the ${kind} again.`);
  }
}

/** The picture of a decoded image. An SVG is rasterised once, at the largest size that a trap has. */
async function stillSource(image: ImageBitmap | SvgImage): Promise<TrapSource> {
  const size = sizeWithSide(image, MAX_PICTURE_SIDE);
  const view = { size, matrix: [size.width, 0, 0, size.height, 0, 0] };
  if ("prepare" in image) await image.prepare([view]);
  const picture = "prepare" in image ? pictureOf(image.rasterOf(view), size) : pictureOf(image, image);
  return () => picture;
}

/** The sources of traps by their files' bytes, as for `decoded`. */
const trapSources = new WeakMap<Uint8Array, TrapSource>();

/** The font, image and video files that a timeline refers to. */
export function titleAssetFiles(timeline: Timeline): Asset[] {
  return assetsOf(timeline).filter(({ kind }) => isDrawnAsset(kind));
}

/**
 * Reads and decodes all that a timeline's titles and traps need. It must have resolved before they are drawn. A render
 * passes an `openVideo` that gives exact frames.
 */
export async function loadTitleAssets(
  timeline: Timeline,
  readAsset: ReadAsset,
  openVideo: OpenVideo = openPlayedVideo,
): Promise<TitleAssets> {
  const trapImages = trapImagesOf(timeline);
  if (allScopes(timeline).some(({ titles }) => titles.length > 0) || trapImages.some(isText)) await loadBundledFont();
  const fonts = new Map<string, LoadedFont>();
  const images = new Map<string, ImageBitmap | SvgImage>();
  const traps = new Map<string, TrapSource>();
  for (const asset of titleAssetFiles(timeline)) {
    const { kind, path } = asset;
    const bytes = await readAsset(asset);
    const result = kind === "video" ? undefined : await decode(asset, bytes);
    if (result && "family" in result) {
      fonts.set(path, result);
      continue;
    }
    if (result) images.set(path, result);
    if (!trapImages.includes(path)) continue;
    const source = trapSources.get(bytes) ?? (await (result ? stillSource(result) : openVideo(bytes, path)));
    trapSources.set(bytes, source);
    traps.set(path, source);
  }
  return { fonts, images, traps };
}
