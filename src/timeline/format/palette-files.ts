import { isRecord } from "../../base/print-json.ts";
import { parsePaletteReference } from "../../import/palettes.ts";
import type { JsonPath } from "./json-source.ts";

type Change = (file: NonNullable<ReturnType<typeof parsePaletteReference>>, path: JsonPath) => unknown;

/**
 * For each field, the child fields that may contain a palette. A list's items count as the list's field, and "" is the
 * root.
 */
const PALETTE_CHILDREN = new Map(
  Object.entries({
    "": ["scene", "tracks", "shots", "layers"],
    shots: ["scene", "tracks", "layers"],
    layers: ["scene", "tracks"],
    scene: ["palette"],
    tracks: ["palette"],
    palette: ["value", "from", "to"],
    value: ["from", "to"],
    from: ["from", "to"],
    to: ["from", "to"],
  }),
);

/**
 * Replaces each reference to a palette file in a timeline's JSON with the result of `change`. The JSON has not been
 * validated, so it may have any shape.
 */
export function mapPaletteFiles(json: unknown, change: Change, path: JsonPath = []): unknown {
  const field = String(path.findLast((step) => typeof step === "string") ?? "");
  const file = typeof path.at(-1) === "string" && parsePaletteReference(json);
  if (file) return change(file, path);
  if (Array.isArray(json))
    return json.map((item, index) => (isRecord(item) ? mapPaletteFiles(item, change, [...path, index]) : item));
  if (!isRecord(json)) return json;
  const inner = (PALETTE_CHILDREN.get(field) ?? [])
    .filter((name) => name in json)
    .map((name) => [name, mapPaletteFiles(json[name], change, [...path, name])]);
  return inner.length > 0 ? { ...json, ...Object.fromEntries(inner) } : json;
}
