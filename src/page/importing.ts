import { stemOf } from "../base/file-names.ts";
import { isImportable, isPaletteFile } from "../import/extensions.ts";
import { importAsTimeline, readImportEntries } from "../timeline/format/imported.ts";
import { readTimeline } from "../timeline/format/read.ts";
import { dialog, element } from "../ui/dom.ts";
import type { Palette } from "../values/palette.ts";
import { readFrom } from "./shows.ts";

/** Asks which of a file's entries to open. The result is undefined if the user cancels. */
function pickEntry(file: string, names: readonly string[]): Promise<string | undefined> {
  const list = element(
    "select",
    { size: 12, ariaLabel: "Entry", autofocus: true },
    ...names.map((name, index) => element("option", { value: name, selected: index === 0 }, name)),
  );
  const form = element(
    "form",
    { method: "dialog" },
    list,
    element("footer", {}, element("button", { className: "primary", value: "open" }, "Open")),
  );
  const modal = dialog("entries", file, form);
  list.ondblclick = () => modal.close("open");
  modal.showModal();
  return new Promise((resolve) =>
    modal.addEventListener("close", () => {
      modal.remove();
      resolve(modal.returnValue ? list.value : undefined);
    }),
  );
}

export interface ImportResult {
  /** A timeline file for each location. */
  readonly timelines: readonly File[];
  /** The imported palette, if there was no location to apply it to. */
  readonly palette: Palette | undefined;
  readonly warnings: readonly string[];
}

/**
 * Converts other programs' files. The first palette among them colours each location among them. A file is left out if
 * the user picks none of its entries.
 */
export async function importFiles(files: readonly File[]): Promise<ImportResult> {
  const timelines = [] as File[];
  const warnings = [] as string[];
  const convert = async (file: File, palette?: Palette): Promise<string | undefined> => {
    const entries = await readImportEntries(file.name, file.size, async () => new Uint8Array(await file.arrayBuffer()));
    const names = entries.map(({ name }) => name);
    const entry = names.length > 1 ? await pickEntry(file.name, names) : undefined;
    if (names.length > 1 && entry === undefined) return undefined;
    const warn = (warning: string): void => void warnings.push(warning);
    return importAsTimeline(file.name, entries, { entry, palette, readSibling: readFrom(undefined, files), warn });
  };
  const [paletteFile, ...others] = files.filter(({ name }) => isPaletteFile(name));
  const paletteTimeline = paletteFile && (await convert(paletteFile));
  const palette = paletteTimeline ? readTimeline(paletteTimeline, "").scene.palette : undefined;
  for (const file of files.filter(({ name }) => isImportable(name) && !isPaletteFile(name))) {
    const text = await convert(file, palette);
    if (text) timelines.push(new File([text], `${stemOf(file.name)}.json`));
  }
  if (others.length > 0 && timelines.length === 0)
    warnings.push(`Only the first palette is used: ${paletteFile?.name}.`);
  return { timelines, palette: timelines.length > 0 ? undefined : palette, warnings };
}
