// Where a timeline is saved.
import { decodeText } from "../base/decode-text.ts";
import { download } from "../ui/files.ts";

export interface SaveTarget {
  /** Tells this timeline's unsaved work from another's. */
  readonly id: string;
  /** Whether the files that the timeline names are saved beside it. */
  readonly savesAssets: boolean;
  /** The text that is there now, if that can be known. */
  read(): Promise<string | undefined>;
  /** False if the user backed out. It may refuse, if the text there is no longer `expected`. */
  write(text: string, expected: string, assets: ReadonlyMap<string, Uint8Array<ArrayBuffer>>): Promise<boolean>;
}

/** The File System Access API, which only some browsers have. */
interface FilePickerWindow {
  showSaveFilePicker?(options: object): Promise<FileSystemFileHandle>;
}

const FILE_TYPES = [{ description: "Escapement timeline", accept: { "application/json": [".json", ".jsonc"] } }];

/** Through the browser: to one file that the user picks where that can be done, and otherwise as a download. */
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
        throw error;
      }
      if (!handle) download(new Blob([text]), name);
      // The browser writes to a copy, and swaps it in at the close.
      const stream = await handle?.createWritable();
      await stream?.write(text);
      await stream?.close();
      return true;
    },
  };
}
