// Backs unsaved work up in IndexedDB, by the ID of its save target.
import { createStore, delMany, get, set } from "idb-keyval";
import type { Bytes } from "./asset-store.ts";

/**
 * The stored form of unsaved work. Users' browsers hold these, so a change of shape needs a new `format` and a
 * migration.
 */
export interface UnsavedWork {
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

export async function storeUnsaved(targetId: string, work: UnsavedWork): Promise<void> {
  await Promise.all([set(`text ${targetId}`, work, store), set(LATEST, targetId, store)]);
}

/** Stores the timeline's files apart from its text, since they are large and seldom change. */
export async function storeFiles(targetId: string, files: ReadonlyMap<string, Bytes>): Promise<void> {
  return set(`files ${targetId}`, files, store);
}

export async function deleteUnsaved(targetId: string): Promise<void> {
  return delMany([`text ${targetId}`, `files ${targetId}`], store);
}

export async function loadUnsaved(
  targetId: string,
): Promise<(UnsavedWork & { files: ReadonlyMap<string, Bytes> }) | undefined> {
  const [work, files = new Map()] = await Promise.all([
    get<UnsavedWork>(`text ${targetId}`, store),
    get<Map<string, Bytes>>(`files ${targetId}`, store),
  ]);
  return work?.format === 1 ? { ...work, files } : undefined;
}

/** The work that was last left unsaved, unless that work belongs to a file which the command served. */
export async function loadLatestUnsaved(): ReturnType<typeof loadUnsaved> {
  const targetId = await get<string>(LATEST, store);
  return targetId?.startsWith("browser ") ? loadUnsaved(targetId) : undefined;
}
