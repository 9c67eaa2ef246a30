import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { readTimeline } from "../timeline/read.ts";
import type { Timeline } from "../timeline/timeline.ts";

/** A timeline, and the name of its file. */
export interface Show {
  readonly name: string;
  readonly timeline: Timeline;
}

const SHIPPED = import.meta.glob<string>("/timelines/*.json", { query: "?raw", import: "default", eager: true });
const OPENING = "/timelines/dragon-morph.json";
/** A video dropped by mistake must not be read into memory. */
const LARGEST_FILE = 64 * 2 ** 20;

function showOf(path: string, text: string): Show {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return { name, timeline: readTimeline(text, name) };
}

export function shippedShows(): Show[] {
  return Object.entries(SHIPPED).map(([path, text]) => showOf(path, text));
}

export function openingShow(): Show {
  return showOf(OPENING, SHIPPED[OPENING] ?? "");
}

export async function showFromFile(file: File): Promise<Show> {
  if (file.size > LARGEST_FILE) throw new Failure(`${file.name} is too large to be a timeline.`);
  return showOf(file.name, decodeText(new Uint8Array(await file.arrayBuffer())));
}

/** The file that `escapement play FILE` serves, if that is how the page was opened. */
export function servedFile(): { read(): Promise<Show>; onSave(listener: () => void): void } | undefined {
  const marker = document.querySelector<HTMLMetaElement>('meta[name="escapement-file"]');
  if (!marker) return undefined;
  return {
    async read() {
      const response = await fetch("timeline.json");
      if (!response.ok) throw new Failure(await response.text());
      return showOf(decodeURIComponent(marker.content), await response.text());
    },
    onSave: (listener) => new EventSource("saves").addEventListener("message", listener),
  };
}
