import { Failure } from "../base/failure.ts";
import { extensionOf } from "../base/file-names.ts";
import { quote, suggestion } from "../base/wording.ts";
import type { Palette } from "../values/palette.ts";
import type { ImportEntry } from "./common.ts";
import { readMap } from "./fractint.ts";
import { readGgr } from "./gimp.ts";
import { readKfp } from "./kalles.ts";
import { readUgr } from "./ultra-fractal.ts";

export type Reader = (text: string) => ImportEntry[];

export const PALETTE_READERS: Readonly<Record<string, Reader>> = {
  ".map": readMap,
  ".ggr": readGgr,
  ".ugr": readUgr,
  ".kfp": readKfp,
};

/** What a timeline's `palette` names, if that is a file: `fire.map`, or `many.ugr#fire`. */
export function paletteFileIn(written: unknown): { path: string; entry: string | undefined } | undefined {
  const [, path, entry] =
    (typeof written === "string" && /^(.+\.(?:map|ggr|ugr|kfp))(?:#(.+))?$/is.exec(written)) || [];
  return path === undefined ? undefined : { path, entry };
}

/** The entry of that name, or the only one. */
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
