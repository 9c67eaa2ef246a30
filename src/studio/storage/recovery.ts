// Unsaved work, in the browser's own storage, until it is saved.
import { createStore, delMany, get, set } from "idb-keyval";
import type { Bytes } from "./asset-store.ts";

/** Stored by released versions, so a change of its shape needs a new `format` and a migration. */
export interface Unsaved {
  readonly format: 1;
  readonly name: string;
  readonly text: string;
  /** The file's text when the work began. */
  readonly savedText: string;
  /** Paths of the files that the user added. */
  readonly added: readonly string[];
}

const store = createStore("escapement", "unsaved");
const LATEST = "latest";

export async function keepUnsaved(homeId: string, work: Unsaved): Promise<void> {
  await Promise.all([set(`text ${homeId}`, work, store), set(LATEST, homeId, store)]);
}

/** Apart from the text, since they are large and seldom change. */
export function keepFiles(homeId: string, files: ReadonlyMap<string, Bytes>): Promise<void> {
  return set(`files ${homeId}`, files, store);
}

export function forgetUnsaved(homeId: string): Promise<void> {
  return delMany([`text ${homeId}`, `files ${homeId}`], store);
}

export async function unsavedOf(
  homeId: string,
): Promise<(Unsaved & { files: ReadonlyMap<string, Bytes> }) | undefined> {
  const [work, files = new Map()] = await Promise.all([
    get<Unsaved>(`text ${homeId}`, store),
    get<Map<string, Bytes>>(`files ${homeId}`, store),
  ]);
  return work?.format === 1 ? { ...work, files } : undefined;
}

/** The last work that was left unsaved, if it had no file of the command's. */
export async function latestInBrowser(): ReturnType<typeof unsavedOf> {
  const homeId = await get<string>(LATEST, store);
  return homeId?.startsWith("browser ") ? unsavedOf(homeId) : undefined;
}
