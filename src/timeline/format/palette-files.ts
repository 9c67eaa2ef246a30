import { isRecord } from "../../base/print-json.ts";
import { parsePaletteReference } from "../../import/palettes.ts";
import type { JsonPath } from "./json-source.ts";

type Change = (file: NonNullable<ReturnType<typeof parsePaletteReference>>, place: JsonPath) => unknown;

/** From each field, the ones under it that may lead to a palette. An item of a list stands under its list's name. */
const LEADS = new Map(
  Object.entries({
    "": ["scene", "tracks", "shots"],
    shots: ["scene", "tracks"],
    scene: ["palette"],
    tracks: ["palette"],
    palette: ["value", "from", "to"],
    value: ["from", "to"],
    from: ["from", "to"],
    to: ["from", "to"],
  }),
);

/** A timeline as it is written, with each palette that names a file changed. It may be faulty in any way. */
export function mapPaletteFiles(written: unknown, change: Change, place: JsonPath = []): unknown {
  const field = String(place.findLast((step) => typeof step === "string") ?? "");
  const file = typeof place.at(-1) === "string" && parsePaletteReference(written);
  if (file) return change(file, place);
  if (Array.isArray(written))
    return written.map((item, index) => (isRecord(item) ? mapPaletteFiles(item, change, [...place, index]) : item));
  if (!isRecord(written)) return written;
  const inner = (LEADS.get(field) ?? [])
    .filter((name) => name in written)
    .map((name) => [name, mapPaletteFiles(written[name], change, [...place, name])]);
  return inner.length > 0 ? { ...written, ...Object.fromEntries(inner) } : written;
}
