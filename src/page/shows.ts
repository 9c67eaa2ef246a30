// Opens shows and sets from their sources: the shipped files, links, and files that the user drops.
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { baseName, fileNamed } from "../base/file-names.ts";
import { itemAt } from "../base/lists.ts";
import { printJson } from "../base/print-json.ts";
import type { SetSource } from "../live/desk.tsx";
import { openShow, type Show } from "../player/show.ts";
import { unpackLink } from "../storage/link.ts";
import { assertAssetSize, type ReadAsset, timelineFilesAmong } from "../timeline/format/assets.ts";
import { embeddedIn } from "../timeline/format/embedded.ts";
import { BLANK_TIMELINE, VERSION } from "../timeline/format/file-schema.ts";
import { isSetText } from "../timeline/format/set.ts";

const SHIPPED = import.meta.glob<string>("/timelines/*.json", { query: "?raw", import: "default", eager: true });
const SHIPPED_MUSIC = import.meta.glob<string>("/timelines/**/*.ogg", {
  query: "?url",
  import: "default",
  eager: true,
});
const EMBEDDING_FILE = /\.(png|jpe?g|webp|mp4|webm|mkv|mov)$/i;
const DEMO_NAME = "escapement.json";

/** The names of the shipped timelines, with the demo first. */
export const SHIPPED_NAMES = [...new Set([DEMO_NAME, ...Object.keys(SHIPPED).map(baseName)])];

export async function fetchBytes(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Failure(await response.text());
  return new Uint8Array(await response.arrayBuffer());
}

const readShipped: ReadAsset = async ({ path }) => {
  const text = SHIPPED[`/timelines/${path}`];
  const url = SHIPPED_MUSIC[`/timelines/${path}`];
  if (text !== undefined) return new TextEncoder().encode(text);
  if (url !== undefined) return fetchBytes(url);
  throw new Failure(`${path} is not one of the shipped files.`);
};

export function shippedShow(name = DEMO_NAME): Promise<Show> {
  return openShow(name, SHIPPED[`/timelines/${name}`] ?? "", readShipped);
}

export const blankShow = (): Promise<Show> => openShow("untitled.json", BLANK_TIMELINE, readShipped);

/** A black picture, for a page that has nothing to show yet. */
export const blackShow = (): Promise<Show> =>
  openShow(
    "untitled.json",
    JSON.stringify({ version: VERSION, duration: 1, scene: { zoom: 1e3, c: [0, 0], iterations: 1 } }),
    readShipped,
  );

export const hasTimelineFile = (files: readonly File[]): boolean => timelineFilesAmong(files).length > 0;

export interface TimelineSource {
  readonly name: string;
  readonly text: string;
  readonly files?: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
}

/** The last timeline that could not be opened. The files that it lacks may be dropped next. */
let incomplete: (TimelineSource & { readonly dropped: readonly File[] }) | undefined;

/** Whether the timeline that could not be opened mentions one of these files. */
export const hasMissingFile = (files: readonly File[]): boolean =>
  files.some(({ name }) => incomplete?.text.includes(name));

/**
 * Reads a timeline's files: from `files` by path, or else from `dropped` by name alone, or else from the shipped files.
 */
export function readFrom(files: TimelineSource["files"], dropped: readonly File[] = []): ReadAsset {
  return async (asset) => {
    const known = files?.get(asset.path);
    const file = fileNamed(dropped, baseName(asset.path));
    if (known) return known;
    if (!file)
      return readShipped(asset).catch(() => {
        throw new Failure(`The timeline needs ${asset.path}. Drop it on the page.`);
      });
    // A video dropped by mistake must not be read into memory.
    assertAssetSize(asset, file.size);
    return new Uint8Array(await file.arrayBuffer());
  };
}

async function openWith(source: TimelineSource, dropped: readonly File[]): Promise<Show> {
  incomplete = { ...source, dropped };
  const show = await openShow(source.name, source.text, readFrom(source.files, dropped));
  incomplete = undefined;
  return show;
}

export async function showFromLink(code: string): Promise<Show> {
  return openWith(await unpackLink(code), []);
}

/**
 * Opens the outermost timeline among some files. The files that it names must be among them, since a page cannot look
 * into a file's folder. Without a timeline, the files complete the timeline that last failed to open.
 */
export async function showFromFiles(files: readonly File[]): Promise<Show> {
  const timelineFiles = timelineFilesAmong(files);
  if (incomplete && timelineFiles.length === 0) return openWith(incomplete, [...files, ...incomplete.dropped]);
  const textOf = async ({ name }: File): Promise<TimelineSource> => ({
    name,
    text: decodeText(await readFrom(undefined, files)({ kind: "timeline", path: name })),
  });
  const timelines = await Promise.all((timelineFiles.length > 0 ? timelineFiles : files.slice(0, 1)).map(textOf));
  const isIncluded = ({ name }: TimelineSource): boolean =>
    timelines.some((other) => other.name !== name && other.text.includes(name));
  return openWith(timelines.find((each) => !isIncluded(each)) ?? itemAt(timelines, 0), files);
}

/** A set whose bank is one show and the shipped timelines. */
export function defaultSetFor(show: Show): SetSource {
  const name = baseName(show.name);
  const readAsset: ReadAsset = async (asset) =>
    asset.path === name ? new TextEncoder().encode(show.text) : (show.files[asset.path] ?? readShipped(asset));
  const text = `${printJson({ version: VERSION, bank: [...new Set([name, ...SHIPPED_NAMES])] })}\n`;
  return { name: name.replace(/(\.\w+)?$/, "-set.json"), text, readAsset };
}

/** The set among some files, if there is one. Its bank is read from the other files. */
export async function setFromFiles(files: readonly File[]): Promise<SetSource | undefined> {
  const readAsset = readFrom(undefined, files);
  for (const { name } of timelineFilesAmong(files)) {
    const text = decodeText(await readAsset({ kind: "timeline", path: name }));
    if (isSetText(text)) return { name, text, readAsset };
  }
  return undefined;
}

/**
 * Opens the timeline that is embedded in a picture or a video among these files. With `mustHaveTimeline`, a picture
 * without one is an error. Otherwise the result is undefined, since the picture may be meant as a title or a palette.
 */
export async function showFromEmbedded(files: readonly File[], mustHaveTimeline: boolean): Promise<Show | undefined> {
  const [file, ...others] = files.toSorted(
    (a, b) => Number(EMBEDDING_FILE.test(b.name)) - Number(EMBEDDING_FILE.test(a.name)),
  );
  if (!file || !EMBEDDING_FILE.test(file.name) || hasTimelineFile(files)) return undefined;
  const read = async (start: number, end: number): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await file.slice(start, end).arrayBuffer());
  const { commentOf } = await import("../export/encode/video-comment.ts");
  const embedded = await embeddedIn({ size: file.size, read }, file.name, commentOf).catch((error: unknown) => {
    if (mustHaveTimeline && !incomplete) throw error;
  });
  if (!embedded) return undefined;
  const { audio } = JSON.parse(embedded.text);
  const sound = embedded.hasSound ? [new File([file], baseName(audio?.file ?? audio))] : [];
  return openWith({ ...embedded, name: file.name.replace(/\.\w+$/, ".json") }, [...others, ...sound]);
}
