// Converts another program's location or palette to a timeline.

import { decodeText } from "../../base/decode-text.ts";
import { Failure, messageOf } from "../../base/failure.ts";
import { baseName, extensionOf, stemOf } from "../../base/file-names.ts";
import { printJson } from "../../base/print-json.ts";
import { alternatives } from "../../base/wording.ts";
import type { ImportEntry } from "../../import/common.ts";
import { readPar } from "../../import/fractint.ts";
import { readFraktaler } from "../../import/fraktaler.ts";
import { readKfr } from "../../import/kalles.ts";
import { type ImportReader, PALETTE_READERS, pickEntry, readPaletteFile } from "../../import/palettes.ts";
import { readXaos } from "../../import/xaos.ts";
import { DEFAULT_SCENE, type Scene } from "../../scene/parameters.ts";
import { precisionWarning } from "../../scene/precision.ts";
import type { Palette } from "../../values/palette.ts";
import { MAX_SIDE } from "../../values/sizes.ts";
import type { ReadAsset } from "./assets.ts";
import { VERSION } from "./file-schema.ts";
import { readTimelineJson } from "./read.ts";

const READERS: Readonly<Record<string, ImportReader>> = {
  ".kfr": readKfr,
  ".toml": readFraktaler,
  ".xpf": readXaos,
  ".par": readPar,
  ...PALETTE_READERS,
};
const MAX_MEBIBYTES = 16;
const DEFAULT_DURATION = 10;
/** A constant rate of zoom, except for a gentle start and end. */
const DIVE_EASE = [0.1, 0, 0.85, 1];

/** Runs `read`, and puts the file's name in front of the message of any Failure. */
function withFileName<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Failure ? new Failure(`${name}: ${error.message}`) : error;
  }
}

/** Lists the entries of a file. `read` is called only once the file's extension and size have been accepted. */
export async function readImportEntries(
  name: string,
  size: number,
  read: () => Promise<Uint8Array>,
): Promise<ImportEntry[]> {
  const reader = READERS[extensionOf(name)];
  if (!reader)
    throw new Failure(
      `Cannot import ${name}: its name must end in ${alternatives(Object.keys(READERS).map((ending) => ending.replace(".toml", ".f3.toml")))}, or be a picture's.`,
    );
  if (size > MAX_MEBIBYTES * 2 ** 20) throw new Failure(`${name} is too large to import: over ${MAX_MEBIBYTES} MiB.`);
  const text = decodeText(await read());
  return withFileName(name, () => reader(text));
}

/** The `scene` and `tracks` of a zoom from the whole set to the location. */
function diveTo({ center = [0, 0], zoom = 1, ...scene }: Partial<Scene>, seconds: number): object {
  const isQuadratic = scene.mode === "mandelbrot" && scene.formula?.includes("^2");
  const track = (from: unknown, to: unknown, ease: unknown): object[] => [
    { t: 0, value: from, ease },
    { t: seconds, value: to },
  ];
  return {
    scene,
    tracks: { center: track([isQuadratic ? -0.6 : 0, 0], center, "smooth"), zoom: track(1, zoom, DIVE_EASE) },
  };
}

export interface ImportOptions {
  /** The name of the entry to import, in a file that has several. */
  readonly entry?: string | undefined;
  /** If given, the timeline zooms from the whole set to the location in this many seconds. */
  readonly dive?: number | undefined;
  /** A palette that replaces the location's own, unless the location names a palette file that can be read. */
  readonly palette?: Palette | undefined;
  /** Reads a palette file that the location names, from the same folder. */
  readonly readSibling: ReadAsset;
  warn(message: string): void;
}

/** Converts an entry to the text of a timeline, which is validated before it is returned. */
export async function importAsTimeline(
  name: string,
  entries: readonly ImportEntry[],
  { entry: entryName, dive, palette: replacement, readSibling, warn }: ImportOptions,
): Promise<string> {
  const entry = withFileName(name, () => pickEntry(entries, entryName, "with --entry NAME"));
  const label = entries.length > 1 ? `${name}, ${entry.name}` : name;
  const warnings: string[] = [];
  const {
    scene: imported,
    size,
    keepsColoring,
    paletteFile: path,
  } = withFileName(label, () => entry.read((warning) => warnings.push(warning)));
  if (dive !== undefined && !imported.center)
    throw new Failure(`${name} is a palette, so there is nowhere to dive to.`);
  const readNamedPalette = async (named: string): Promise<Palette | undefined> => {
    try {
      return readPaletteFile(named, decodeText(await readSibling({ kind: "palette", path: baseName(named) })));
    } catch (error) {
      warnings.push(`Its colours are in ${named}, which must be beside it. ${messageOf(error)}`);
      return undefined;
    }
  };
  const ownPalette = path ? await readNamedPalette(path) : !replacement && imported.palette;
  const palette = ownPalette || replacement;
  if (ownPalette && imported.center && !keepsColoring)
    warnings.push(
      "Its palette is kept, but is spread over the counts in Escapement's own way. Try paletteScale and paletteOffset.",
    );
  const isDefault = ([key, value]: [string, unknown]): boolean =>
    value === undefined || (["rotation", "flip"].includes(key) && value === DEFAULT_SCENE[key as keyof Scene]);
  // A palette has no location, so it is shown on the default scene, zoomed to fill the picture.
  const scene = Object.fromEntries(
    Object.entries({ ...(!imported.center && { zoom: 1.9 }), ...imported, palette }).filter((pair) => !isDefault(pair)),
  );
  const shrink = size && Math.min(MAX_SIDE / Math.max(size.width, size.height), 1);
  const timeline = {
    version: VERSION,
    title: entry.name || stemOf(name),
    duration: dive ?? DEFAULT_DURATION,
    size: size && [size.width, size.height].map((side) => Math.ceil(side * (shrink ?? 1))),
    ...(dive === undefined ? { scene } : diveTo(scene, dive)),
  };
  const validated = withFileName(label, () => readTimelineJson(timeline, name, new Map()));
  const tooDeep = precisionWarning({ ...DEFAULT_SCENE, ...imported }, validated.size, "floats");
  if (tooDeep) warnings.push(tooDeep);
  for (const warning of warnings) warn(`${label}: ${warning}`);
  return `${printJson(timeline)}\n`;
}
