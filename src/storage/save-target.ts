import { decodeText } from "../base/decode-text.ts";
import { download } from "../ui/files.ts";

/** Where a timeline or a set is saved: a file that the command serves, or a file that the user picks in the browser. */
export interface SaveTarget {
  /** The key under which the browser stores this file's unsaved work. */
  readonly id: string;
  /** Whether the files that the timeline names are saved beside it. */
  readonly savesAssets: boolean;
  /** The text that the file holds now, or undefined if that cannot be known. */
  read(): Promise<string | undefined>;
  /** Returns false if the user cancelled. It may throw if the file no longer holds the text `expected`. */
  write(text: string, expected: string, assets: ReadonlyMap<string, Uint8Array<ArrayBuffer>>): Promise<boolean>;
}

/** The File System Access API, which only some browsers have. */
interface FilePickerWindow {
  showSaveFilePicker?(options: object): Promise<FileSystemFileHandle>;
}

const FILE_TYPES = [{ description: "Escapement timeline", accept: { "application/json": [".json", ".jsonc"] } }];

/** Saves through the browser: to a file that the user picks once, or as a download where there is no file picker. */
export function browserSaveTarget(name: string): SaveTarget {
  let handle: FileSystemFileHandle | undefined;
  return {
    id: `browser ${name}`,
    savesAssets: false,
    read: async () => handle && decodeText(new Uint8Array(await (await handle.getFile()).arrayBuffer())),
    async write(text) {
      try {
        handle ??= await (window as FilePickerWindow).showSaveFilePicker?.({ suggestedName: name, types: FILE_TYPES });
      } catch (error) {
        if (error instanceof DOMException && error.name === "AbortError") return false;
        // A frame from another site, or an administrator's policy, may forbid the picker. The file is then downloaded.
        if (!(error instanceof DOMException)) throw error;
      }
      if (!handle) download(new Blob([text]), name);
      // The browser writes to a copy, and swaps the copy in when the stream closes.
      const stream = await handle?.createWritable();
      await stream?.write(text);
      await stream?.close();
      return true;
    },
  };
}
