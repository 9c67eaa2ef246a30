import { endingOf, stemOf } from "../base/file-names.ts";
import { isForeign } from "../import/endings.ts";
import { PALETTE_READERS } from "../import/palettes.ts";
import { entriesOf, importedText } from "../timeline/imported.ts";
import { dialog, element } from "../ui/dom.ts";
import { readFrom } from "./shows.ts";

function pick(file: string, names: readonly string[]): Promise<string | undefined> {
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
  const box = dialog("entries", file, form);
  list.ondblclick = () => box.close("open");
  box.showModal();
  return new Promise((resolve) =>
    box.addEventListener("close", () => {
      box.remove();
      resolve(box.returnValue ? list.value : undefined);
    }),
  );
}

export interface Imported {
  readonly name: string;
  readonly text: string;
  readonly isPalette: boolean;
  readonly warnings: readonly string[];
}

/** A location among these files, or else a palette. Undefined if the user picks no entry. */
export async function importFiles(files: readonly File[]): Promise<Imported | undefined> {
  const isPalette = ({ name }: File): boolean => endingOf(name) in PALETTE_READERS;
  const known = files.filter(({ name }) => isForeign(name));
  const file = known.find((each) => !isPalette(each)) ?? known[0];
  if (!file) return undefined;
  const entries = await entriesOf(file.name, file.size, async () => new Uint8Array(await file.arrayBuffer()));
  const entry =
    entries.length > 1
      ? await pick(
          file.name,
          entries.map(({ name }) => name),
        )
      : undefined;
  if (entries.length > 1 && entry === undefined) return undefined;
  const warnings: string[] = [];
  const text = await importedText(file.name, entries, {
    entry,
    readBeside: readFrom(undefined, files),
    warn: (warning) => warnings.push(warning),
  });
  return { name: `${stemOf(file.name)}.json`, text, isPalette: isPalette(file), warnings };
}
