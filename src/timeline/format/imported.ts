// Another program's location or palette, as a timeline.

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
import type { Palette } from "../../values/palette.ts";
import type { ReadAsset } from "./assets.ts";
import { MAX_SIDE, VERSION } from "./file-schema.ts";
import { readTimelineJson } from "./read.ts";

const READERS: Readonly<Record<string, ImportReader>> = {
  ".kfr": readKfr,
  ".toml": readFraktaler,
  ".xpf": readXaos,
  ".par": readPar,
  ...PALETTE_READERS,
};
const MOST_MEBIBYTES = 16;
const USUAL_SECONDS = 10;
/** Steady, but for a gentle start and landing. */
const DIVE_EASE = [0.1, 0, 0.85, 1];

function naming<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Failure ? new Failure(`${name}: ${error.message}`) : error;
  }
}

/** `read` is called only for a file of a known kind and a sane size. */
export async function readImportEntries(
  name: string,
  size: number,
  read: () => Promise<Uint8Array>,
): Promise<ImportEntry[]> {
  const reader = READERS[extensionOf(name)];
  if (!reader)
    throw new Failure(
      `Cannot import ${name}: its name must end in ${alternatives(Object.keys(READERS).map((ending) => ending.replace(".toml", ".f3.toml")))}.`,
    );
  if (size > MOST_MEBIBYTES * 2 ** 20) throw new Failure(`${name} is too large to import: over ${MOST_MEBIBYTES} MiB.`);
  const text = decodeText(await read());
  return naming(name, () => reader(text));
}

function diving({ center = [0, 0], zoom = 1, ...scene }: Partial<Scene>, seconds: number): object {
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
  readonly entry?: string | undefined;
  /** Seconds of a zoom from the whole set. */
  readonly dive?: number | undefined;
  /** In place of its own, unless that is in a file which can be had. */
  readonly palette?: Palette | undefined;
  /** For a palette that the file names. */
  readonly readSibling: ReadAsset;
  warn(message: string): void;
}

/** The text of a timeline that is known to be valid. */
export async function importAsTimeline(
  name: string,
  entries: readonly ImportEntry[],
  { entry: wanted, dive, palette: given, readSibling, warn }: ImportOptions,
): Promise<string> {
  const entry = naming(name, () => pickEntry(entries, wanted, "with --entry NAME"));
  const shown = entries.length > 1 ? `${name}, ${entry.name}` : name;
  const warnings: string[] = [];
  const {
    scene: found,
    size,
    paletteFile: path,
  } = naming(shown, () => entry.read((warning) => warnings.push(warning)));
  if (dive !== undefined && !found.center) throw new Failure(`${name} is a palette, so there is nowhere to dive to.`);
  const own = path
    ? await readSibling({ kind: "palette", path: baseName(path) })
        .then((bytes) => readPaletteFile(path, decodeText(bytes)))
        .catch(
          (error: unknown) =>
            void warnings.push(`Its colours are in ${path}, which must be beside it. ${messageOf(error)}`),
        )
    : !given && found.palette;
  const palette = own || given;
  if (own && found.center)
    warnings.push(
      "Its palette is kept, but is spread over the counts in Escapement's own way. Try paletteScale and paletteOffset.",
    );
  const isUsual = ([key, value]: [string, unknown]): boolean =>
    value === undefined || (["rotation", "flip"].includes(key) && value === DEFAULT_SCENE[key as keyof Scene]);
  const scene = Object.fromEntries(
    Object.entries({ ...(!found.center && { zoom: 1.9 }), ...found, palette }).filter((pair) => !isUsual(pair)),
  );
  const shrink = size && Math.min(MAX_SIDE / Math.max(size.width, size.height), 1);
  const timeline = {
    version: VERSION,
    title: entry.name || stemOf(name),
    duration: dive ?? USUAL_SECONDS,
    size: size && [size.width, size.height].map((side) => Math.ceil(side * (shrink ?? 1))),
    ...(dive === undefined ? { scene } : diving(scene, dive)),
  };
  naming(shown, () => readTimelineJson(timeline, name, new Map()));
  for (const warning of warnings) warn(`${shown}: ${warning}`);
  return `${printJson(timeline)}\n`;
}
