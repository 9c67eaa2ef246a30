import { IMPORT_EXTENSIONS } from "../import/extensions.ts";
import { extensionsOf, PROSE_EXTENSIONS } from "../timeline/format/assets.ts";
import { element } from "../ui/dom.ts";

/** Calls `open` with files that are dropped anywhere on the page. Returns a function that opens the file picker. */
export function acceptFiles(open: (files: File[]) => void): () => void {
  const openAll = (files: FileList | null | undefined): void => {
    if (files?.[0]) open([...files]);
  };
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    openAll(event.dataTransfer?.files);
  });

  const picker = element("input", {
    type: "file",
    accept: [
      ...extensionsOf("timeline"),
      ...PROSE_EXTENSIONS,
      "audio/*",
      "video/*",
      "image/*",
      ...extensionsOf("font"),
      ...IMPORT_EXTENSIONS,
    ].join(),
    multiple: true,
    hidden: true,
  });
  picker.addEventListener("change", () => {
    openAll(picker.files);
    // Otherwise picking the same file again would not count as a change.
    picker.value = "";
  });
  document.body.append(picker);
  return () => picker.click();
}
