// The file that `escapement play FILE` or `edit FILE` serves.
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { SetSource } from "../live/live.tsx";
import { openShow, type Show } from "../player/show.ts";
import type { ReadAsset } from "../timeline/format/assets.ts";
import type { Home } from "../ui/homes.ts";
import { onServerEvent } from "../ui/remote.ts";
import { fetched } from "./shows.ts";

export interface Served extends Home {
  readonly isSet: boolean;
  /** As a picture or a shipped timeline is, which is then saved through the browser. */
  readonly isReadOnly: boolean;
  source(): Promise<SetSource>;
  open(): Promise<Show>;
  /** When the file or one that it names is written, by anyone. */
  onChange(listener: () => void): void;
}

const KEY_SLOT = "escapement key";

const metaOf = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="escapement-${name}"]`)?.content;

/** The command gives the page that it opens a key, without which the server saves nothing. */
export function keepKey(key: string): void {
  localStorage.setItem(KEY_SLOT, key);
}

export function servedFile(): Served | undefined {
  const name = metaOf("file");
  if (name === undefined) return undefined;
  const read = async (): Promise<string> => decodeText(await fetched("timeline.json"));
  const readAsset: ReadAsset = (asset) => fetched(`asset?${new URLSearchParams({ ...asset })}`);
  const source = async (): Promise<SetSource> => ({ name: decodeURIComponent(name), text: await read(), readAsset });
  return {
    isReadOnly: metaOf("read-only") !== undefined,
    isSet: metaOf("set") !== undefined,
    id: `file ${metaOf("id")}`,
    keepsAssets: true,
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
      const headers = { authorization: `Bearer ${localStorage.getItem(KEY_SLOT)}` };
      const response = await fetch("timeline.json", { method: "PUT", body, headers });
      if (!response.ok) throw new Failure(await response.text());
      return true;
    },
  };
}
