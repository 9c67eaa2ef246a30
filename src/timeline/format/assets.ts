import { AUDIO_FORMATS, looksLikeAudio } from "../../audio/sound.ts";
import { decodeText } from "../../base/decode-text.ts";
import { Failure } from "../../base/failure.ts";
import { extensionOf } from "../../base/file-names.ts";
import { PALETTE_EXTENSIONS } from "../../import/extensions.ts";
import { type ImageSource, isText, isVideo, VIDEO_EXTENSIONS } from "../../values/image.ts";
import { allScopes, footagesOf } from "../evaluate/scopes.ts";
import { trapImagesOf } from "../evaluate/trap-images.ts";
import type { Timeline } from "../model/timeline.ts";

export type AssetKind = "audio" | "image" | "video" | "font" | "timeline" | "palette";

/** A file that a timeline refers to. The path is relative to the outermost timeline's folder, with forward slashes. */
export interface Asset {
  readonly kind: AssetKind;
  readonly path: string;
}

/** Reads an asset's bytes, or throws a Failure. */
export type ReadAsset = (asset: Asset) => Promise<Uint8Array<ArrayBuffer>>;

const hasSignature =
  (signatures: RegExp) =>
  (bytes: Uint8Array): boolean =>
    signatures.test(String.fromCharCode(...bytes.subarray(0, 12)));

/** How much of a file's start tells its kind. An SVG may begin with a long licence or a document type. */
export const SIGNATURE_BYTES = 65_536;

/** One of the things that may come before an XML file's root: a declaration, a comment or a document type. */
const XML_PROLOG = /\s*(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(\[.*?\]\s*)?>)/gsy;

/** Whether a file is XML whose root element is <svg>. */
export function isSvg(bytes: Uint8Array): boolean {
  const head = decodeText(bytes.subarray(0, SIGNATURE_BYTES));
  // A byte-order mark is left as three letters where the text is cut within a character, and so is not valid UTF-8.
  return /^\s*<(\w+:)?svg[\s>]/.test(head.replace(/^ï»¿/, "").replace(XML_PROLOG, ""));
}

const KINDS = {
  audio: { noun: "a sound file", formats: AUDIO_FORMATS, mebibytes: 1024, matches: looksLikeAudio },
  image: {
    noun: "an image",
    formats: "PNG, JPEG, WebP or SVG",
    mebibytes: 64,
    matches: (bytes: Uint8Array) => hasSignature(/^(\x89PNG|\xff\xd8\xff|RIFF....WEBP)/s)(bytes) || isSvg(bytes),
  },
  video: {
    noun: "a video",
    formats: "MP4, MOV, WebM or MKV",
    mebibytes: 256,
    matches: hasSignature(/^(....(ftyp|moov|mdat|wide)|.E\xdf\xa3)/s),
  },
  font: {
    noun: "a font",
    formats: "WOFF2, WOFF, TTF or OTF",
    mebibytes: 64,
    matches: (bytes: Uint8Array) =>
      hasSignature(/^(wOF[2F]|OTTO|true)/)(bytes) || bytes.subarray(0, 4).join() === "0,1,0,0",
  },
  // These two kinds are text, with no signature. They are validated when they are parsed.
  timeline: { noun: "a timeline", formats: "JSON", mebibytes: 64, matches: () => true },
  palette: { noun: "a palette", formats: "MAP, GGR, UGR or KFP", mebibytes: 16, matches: () => true },
};

const EXTENSIONS = {
  audio: ".wav .aif .aiff .aifc .mp3 .ogg .oga .opus .flac .m4a .mp4 .aac",
  image: ".png .jpg .jpeg .webp .svg",
  video: VIDEO_EXTENSIONS.join(" "),
  font: ".woff2 .woff .ttf .otf",
  timeline: ".json .jsonc",
  palette: PALETTE_EXTENSIONS.join(" "),
};

export const extensionsOf = (kind: AssetKind): string[] => EXTENSIONS[kind].split(" ");

/** Notepad adds .txt to a name, and a timeline inside a code fence may have been saved as Markdown. */
export const PROSE_EXTENSIONS = [".txt", ".md", ".markdown"];

/** The files that are meant as timelines or sets. Beside a JSON file, a text file is more likely a note. */
export function timelineFilesAmong<T extends { readonly name: string }>(files: readonly T[]): T[] {
  const json = files.filter(({ name }) => /\.jsonc?(\.txt)?$/i.test(name));
  return json.length > 0 ? json : files.filter(({ name }) => PROSE_EXTENSIONS.includes(extensionOf(name)));
}

export function assertAssetSize({ kind, path }: Asset, bytes: number): void {
  const { noun, mebibytes } = KINDS[kind];
  if (bytes > mebibytes * 2 ** 20) throw new Failure(`${path} is too large to be ${noun}: over ${mebibytes} MiB.`);
}

/** Whether a file begins with a signature of that kind of asset. */
export function isOfKind(kind: AssetKind, bytes: Uint8Array): boolean {
  return KINDS[kind].matches(bytes);
}

/** Checks a file's signature, so that an untrusted timeline cannot have any other file served, saved or packed. */
export function assertAssetKind({ kind, path }: Asset, bytes: Uint8Array): void {
  if (!isOfKind(kind, bytes)) throw new Failure(`${path} is not ${KINDS[kind].noun}. Use ${KINDS[kind].formats}.`);
}

/** Resolves a path that appears in the file `within` to a path from the outermost timeline's folder. */
export function resolvePath(within: string, relative: string): string {
  const path = relative.replaceAll("\\", "/");
  const joined = /^([a-z]:)?\//i.test(path) ? path : within.replace(/[^/]*$/, "") + path;
  const parts: string[] = [];
  for (const part of joined.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== ".." && parts.at(-1) !== "") parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

/** The file that a trap's image needs, if any. */
export function assetOfImage(image: ImageSource): Asset | undefined {
  if (typeof image === "string") return image ? { kind: isVideo(image) ? "video" : "image", path: image } : undefined;
  return isText(image) && image.font ? { kind: "font", path: image.font } : undefined;
}

/** Whether assets of this kind are drawn, by titles or by traps. */
export const isDrawnAsset = (kind: AssetKind): boolean => kind === "font" || kind === "image" || kind === "video";

/** Every file that a timeline and its included timelines refer to, without repeats. */
export function assetsOf(timeline: Timeline): Asset[] {
  const named = allScopes(timeline).flatMap(
    ({ shots, titles, paletteFiles = [] }): [AssetKind, string | undefined][] => [
      ...paletteFiles.map((path): [AssetKind, string] => ["palette", path]),
      ...shots.flatMap(footagesOf).map(({ file }): [AssetKind, string] => ["timeline", file]),
      ...titles.map(({ content }): [AssetKind, string | undefined] =>
        "image" in content ? ["image", content.image] : ["font", content.font],
      ),
    ],
  );
  const assets = [["audio", timeline.audio?.file] as const, ...named].flatMap(([kind, path]) =>
    path === undefined ? [] : [{ kind, path }],
  );
  assets.push(...trapImagesOf(timeline).flatMap((image) => assetOfImage(image) ?? []));
  return [...new Map(assets.map((asset) => [`${asset.kind} ${asset.path}`, asset])).values()];
}

/** Whether assets of this kind are text, which is parsed and validated together with the timeline. */
export const isTextAsset = (kind: AssetKind): boolean => kind === "timeline" || kind === "palette";

export function textAssetPaths(timeline: Timeline): string[] {
  return assetsOf(timeline).flatMap(({ kind, path }) => (isTextAsset(kind) ? [path] : []));
}
