import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { itemAt } from "../base/lists.ts";
import { openShow, type Show } from "../player/show.ts";
import { assertAssetSize, type ReadAsset } from "../timeline/assets.ts";

const SHIPPED = import.meta.glob<string>("/timelines/*.json", { query: "?raw", import: "default", eager: true });
const SHIPPED_MUSIC = import.meta.glob<string>("/timelines/**/*.ogg", {
  query: "?url",
  import: "default",
  eager: true,
});
const OPENING = "escapement.json";

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** With the opening one first. */
export const SHIPPED_NAMES = [...new Set([OPENING, ...Object.keys(SHIPPED).map(baseName)])];

async function fetched(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Failure(await response.text());
  return new Uint8Array(await response.arrayBuffer());
}

export const readShipped: ReadAsset = async ({ path }) => {
  const [text, url] = [SHIPPED[`/timelines/${path}`], SHIPPED_MUSIC[`/timelines/${path}`]];
  if (text !== undefined) return new TextEncoder().encode(text);
  if (url !== undefined) return fetched(url);
  throw new Failure(`${path} is not one of the shipped files.`);
};

export function shippedShow(name = OPENING): Promise<Show> {
  return openShow(name, SHIPPED[`/timelines/${name}`] ?? "", readShipped);
}

/** Of several timelines, the one that no other names. */
function outermost(timelines: readonly { name: string; text: string }[]): { name: string; text: string } {
  const isNamed = (name: string): boolean =>
    timelines.some((other) => other.name !== name && other.text.includes(name));
  return timelines.find(({ name }) => !isNamed(name)) ?? itemAt(timelines, 0);
}

/** A timeline, and with it the files that it names, since a page cannot look beside a file. */
export async function showFromFiles(files: readonly File[]): Promise<Show> {
  const read: ReadAsset = async (asset) => {
    const file = files.find(({ name }) => name === baseName(asset.path));
    if (!file) throw new Failure(`The timeline needs ${asset.path}. Open or drop them together.`);
    // A video dropped by mistake must not be read into memory.
    assertAssetSize(asset, file.size);
    return new Uint8Array(await file.arrayBuffer());
  };
  const named = files.filter(({ name }) => /\.jsonc?$/i.test(name));
  const textOf = async ({ name }: File): Promise<{ name: string; text: string }> => ({
    name,
    text: decodeText(await read({ kind: "timeline", path: name })),
  });
  const { name, text } = outermost(await Promise.all((named.length > 0 ? named : files.slice(0, 1)).map(textOf)));
  return openShow(name, text, read);
}

export const readServed: ReadAsset = (asset) => fetched(`asset?${new URLSearchParams({ ...asset })}`);

/** The file that `escapement play FILE` serves, if that is how the page was opened. */
export function servedFile(): { read(): Promise<Show>; onSave(listener: () => void): void } | undefined {
  const marker = document.querySelector<HTMLMetaElement>('meta[name="escapement-file"]');
  if (!marker) return undefined;
  return {
    read: async () =>
      openShow(decodeURIComponent(marker.content), decodeText(await fetched("timeline.json")), readServed),
    onSave: (listener) => new EventSource("saves").addEventListener("message", listener),
  };
}
