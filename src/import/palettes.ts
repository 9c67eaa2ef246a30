import { Failure } from "../base/failure.ts";
import { extensionOf } from "../base/file-names.ts";
import { quote, suggestion } from "../base/wording.ts";
import type { Palette } from "../values/palette.ts";
import type { ImportEntry } from "./common.ts";
import { readMap } from "./fractint-colors.ts";
import { readGgr } from "./gimp.ts";
import { readKfp } from "./kalles.ts";
import { readUgr } from "./ultra-fractal.ts";

export type ImportReader = (text: string) => ImportEntry[];

export const PALETTE_READERS: Readonly<Record<string, ImportReader>> = {
  ".map": readMap,
  ".ggr": readGgr,
  ".ugr": readUgr,
  ".kfp": readKfp,
};

/** Splits a `palette` value that names a file, such as `fire.map` or `many.ugr#fire`. Undefined for any other value. */
export function parsePaletteReference(value: unknown): { path: string; entry: string | undefined } | undefined {
  const [, path, entry] = (typeof value === "string" && /^(.+\.(?:map|ggr|ugr|kfp))(?:#(.+))?$/is.exec(value)) || [];
  return path === undefined ? undefined : { path, entry };
}

/**
 * Picks the entry of that name, or the only entry if no name is given. An exact match wins over a match that ignores
 * case. `howToPick` ends the message for a file with several entries.
 */
export function pickEntry(entries: readonly ImportEntry[], wanted: string | undefined, howToPick: string): ImportEntry {
  const names = entries.map(({ name }) => name);
  const exact = entries.filter(({ name }) => wanted === undefined || name === wanted);
  const [entry, other] =
    exact.length > 0 ? exact : entries.filter(({ name }) => name.toLowerCase() === wanted?.toLowerCase());
  if (entry && !other) return entry;
  if (entries.length === 0) throw new Failure("It has no entries.");
  if (wanted === undefined)
    throw new Failure(`It has ${names.length} entries, such as ${quote(names[0])}. Pick one ${howToPick}.`);
  throw new Failure(
    entry
      ? `${quote(wanted)} is given twice. Rename one.`
      : `It has no entry ${quote(wanted)}.${suggestion(wanted, names)}`,
  );
}

export function readPaletteFile(path: string, text: string, entry?: string): Palette {
  const entries = PALETTE_READERS[extensionOf(path)]?.(text) ?? [];
  return pickEntry(entries, entry, 'by adding "#" and its name').read(() => undefined).scene.palette ?? [];
}
