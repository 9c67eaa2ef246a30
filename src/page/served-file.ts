import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { SetSource } from "../live/desk.tsx";
import { openShow, type Show } from "../player/show.ts";
import { onServerEvent } from "../remote/server-events.ts";
import type { SaveTarget } from "../storage/save-target.ts";
import type { ReadAsset } from "../timeline/format/assets.ts";
import { fetchBytes } from "./shows.ts";

/** The file that `escapement play FILE` or `escapement edit FILE` serves. */
export interface ServedFile extends SaveTarget {
  readonly isSet: boolean;
  /** True for a picture that carries a timeline, and for a shipped timeline. Those are saved through the browser. */
  readonly isReadOnly: boolean;
  source(): Promise<SetSource>;
  open(): Promise<Show>;
  /** Calls the listener whenever anyone writes the file, or a file that it names. */
  onChange(listener: () => void): void;
}

const SAVE_KEY_ITEM = "escapement key";
/** Holds the key until the page is reloaded, in a browser that blocks storage. */
let unstoredKey: string | undefined;

const metaOf = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="escapement-${name}"]`)?.content;

/** Stores the key that the command gives to the page that it opens. Without the key, the server saves nothing. */
export function storeSaveKey(key: string): void {
  try {
    localStorage.setItem(SAVE_KEY_ITEM, key);
  } catch {
    unstoredKey = key;
  }
}

function saveKey(): string | null {
  try {
    return unstoredKey ?? localStorage.getItem(SAVE_KEY_ITEM);
  } catch {
    return null;
  }
}

/** The served file, which the server announces in the page's meta tags. Undefined if there is none. */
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
      // The texts go as blobs, since a form would rewrite the line ends of a string.
      body.set("text", new Blob([text]));
      body.set("expected", new Blob([expected]));
      for (const [path, bytes] of assets) body.append(`asset ${encodeURIComponent(path)}`, new Blob([bytes]));
      const headers = { authorization: `Bearer ${saveKey()}` };
      const response = await fetch("timeline.json", { method: "PUT", body, headers });
      if (!response.ok) throw new Failure(await response.text());
      return true;
    },
  };
}
