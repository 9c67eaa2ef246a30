import { IMPORT_EXTENSIONS } from "../import/extensions.ts";
import { extensionsOf, PROSE_EXTENSIONS } from "../timeline/format/assets.ts";
import { element } from "../ui/dom.ts";
import { DropZones, type PictureUse } from "./drop-zones.ts";

/**
 * Calls `open` with files that are dropped anywhere on the page. A single picture comes with the use whose zone it was
 * dropped on. Returns a function that opens the file picker.
 */
export function acceptFiles(
  open: (files: File[], use?: PictureUse) => void,
  pictureUses: () => readonly PictureUse[],
): () => void {
  const zones = new DropZones();
  const openAll = (files: FileList | null | undefined): void => {
    if (files?.[0]) open([...files], zones.chosen);
  };
  const endDrag = (): void => {
    document.body.classList.remove("dropping");
    zones.hide();
  };
  let hovered: EventTarget | null = null;
  const hover = (event: DragEvent): void => {
    event.preventDefault();
    hovered = event.target;
    const [file, another] = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
    if (file?.type.startsWith("image/") && !another) zones.show(pictureUses(), event.clientX);
    else document.body.classList.add("dropping");
  };
  addEventListener("dragenter", hover);
  addEventListener("dragover", hover);
  // Passing from one element to the next is a "dragleave" too, but the next has been entered by then.
  addEventListener("dragleave", ({ target }) => target === hovered && endDrag());
  addEventListener("drop", (event) => {
    event.preventDefault();
    openAll(event.dataTransfer?.files);
    endDrag();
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
