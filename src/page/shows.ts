import { type Analysis, analyse } from "../audio/analysis.ts";
import type { Sound } from "../audio/sound.ts";
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { itemAt } from "../base/lists.ts";
import { decodeSound } from "../player/decode-sound.ts";
import { readTimeline } from "../timeline/read.ts";
import type { Timeline } from "../timeline/timeline.ts";

/** A timeline, and the name of its file. */
export interface Show {
  readonly name: string;
  readonly timeline: Timeline;
  readonly sound?: Sound;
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

let heard: { readonly key: string; readonly sound: Sound; readonly analysis: Analysis } | undefined;

/** The last soundtrack is kept, since a timeline that is being edited is read at every save. */
async function withSound(show: Show, bytesOf: (file: string) => Promise<ArrayBuffer>): Promise<Show> {
  const { audio } = show.timeline;
  if (!audio) return show;
  const bytes = await bytesOf(audio.file);
  const key = JSON.stringify([audio, new Uint32Array(await crypto.subtle.digest("SHA-256", bytes))]);
  if (heard?.key !== key) {
    const sound = await decodeSound(bytes, audio.file);
    heard = { key, sound, analysis: analyse(sound, audio) };
  }
  return { ...show, sound: heard.sound, timeline: { ...show.timeline, analysis: heard.analysis } };
}

/** A timeline, and with it its soundtrack, since a page cannot look beside a file. */
export async function showFromFiles(files: readonly File[]): Promise<Show> {
  const file = files.find(({ name }) => /\.jsonc?$/i.test(name)) ?? itemAt(files, 0);
  if (file.size > LARGEST_FILE) throw new Failure(`${file.name} is too large to be a timeline.`);
  return withSound(showOf(file.name, decodeText(new Uint8Array(await file.arrayBuffer()))), (path) => {
    const audio = files.find(({ name }) => name === path.split(/[/\\]/).at(-1));
    if (!audio) throw new Failure(`${file.name} needs ${path}. Open or drop the two together.`);
    return audio.arrayBuffer();
  });
}

async function served(route: string): Promise<Response> {
  const response = await fetch(route);
  if (!response.ok) throw new Failure(await response.text());
  return response;
}

/** The file that `escapement play FILE` serves, if that is how the page was opened. */
export function servedFile(): { read(): Promise<Show>; onSave(listener: () => void): void } | undefined {
  const marker = document.querySelector<HTMLMetaElement>('meta[name="escapement-file"]');
  if (!marker) return undefined;
  return {
    async read() {
      const show = showOf(decodeURIComponent(marker.content), await (await served("timeline.json")).text());
      return withSound(show, async () => (await served("audio")).arrayBuffer());
    },
    onSave: (listener) => new EventSource("saves").addEventListener("message", listener),
  };
}
