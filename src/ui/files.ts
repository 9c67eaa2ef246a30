// Files that pass between the page and the user's disk.
import { element } from "./dom.ts";

/** A page is not told when a download has opened its URL, so the URL is kept for this long. */
const OBJECT_URL_MILLISECONDS = 60_000;

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), OBJECT_URL_MILLISECONDS);
}

/** Opens the system's file picker. `accept` is the attribute of a file input. */
export function pickFiles(accept: string, onPick: (files: File[]) => void): void {
  const picker = element("input", { type: "file", accept, onchange: () => onPick([...(picker.files ?? [])]) });
  picker.click();
}
