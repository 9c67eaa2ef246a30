// The file that `escapement play FILE` or `edit FILE` serves.
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { SetSource } from "../live/desk.tsx";
import { openShow, type Show } from "../player/show.ts";
import { onServerEvent } from "../remote/server-events.ts";
import type { SaveTarget } from "../storage/save-target.ts";
import type { ReadAsset } from "../timeline/format/assets.ts";
import { fetchBytes } from "./shows.ts";

export interface ServedFile extends SaveTarget {
  readonly isSet: boolean;
  /** As a picture or a shipped timeline is, which is then saved through the browser. */
  readonly isReadOnly: boolean;
  source(): Promise<SetSource>;
  open(): Promise<Show>;
  /** When the file or one that it names is written, by anyone. */
  onChange(listener: () => void): void;
}

const SAVE_KEY_ITEM = "escapement key";

const metaOf = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="escapement-${name}"]`)?.content;

/** The command gives the page that it opens a key, without which the server saves nothing. */
export function storeSaveKey(key: string): void {
  localStorage.setItem(SAVE_KEY_ITEM, key);
}

export function servedFile(): ServedFile | undefined {
  const name = metaOf("file");
  if (name === undefined) return undefined;
  const read = async (): Promise<string> => decodeText(await fetchBytes("timeline.json"));
  const readAsset: ReadAsset = (asset) => fetchBytes(`asset?${new URLSearchParams({ ...asset })}`);
  const source = async (): Promise<SetSource> => ({ name: decodeURIComponent(name), text: await read(), readAsset });
  return {
    isReadOnly: metaOf("read-only") !== undefined,
    isSet: metaOf("set") !== undefined,
    id: `file ${metaOf("id")}`,
    savesAssets: true,
    read,
    source,
    open: async () => {
      const { text } = await source();
      return openShow(decodeURIComponent(name), text, readAsset);
    },
    onChange: (listener) => onServerEvent("saved", listener),
    async write(text, expected, assets) {
      const body = new FormData();
      // As files, since a form would rewrite the line ends of plain text.
      body.set("text", new Blob([text]));
      body.set("expected", new Blob([expected]));
      for (const [path, bytes] of assets) body.append(`asset ${encodeURIComponent(path)}`, new Blob([bytes]));
      const headers = { authorization: `Bearer ${localStorage.getItem(SAVE_KEY_ITEM)}` };
      const response = await fetch("timeline.json", { method: "PUT", body, headers });
      if (!response.ok) throw new Failure(await response.text());
      return true;
    },
  };
}
