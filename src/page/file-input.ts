import { element } from "./dom.ts";

/** Takes a file dropped anywhere on the page. Returns a function that asks for one with the system's picker. */
export function acceptFiles(open: (file: File) => void): () => void {
  const openFirst = (files: FileList | null | undefined): void => {
    if (files?.[0]) open(files[0]);
  };
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    openFirst(event.dataTransfer?.files);
  });

  const picker = element("input", { type: "file", accept: ".json,.jsonc", hidden: true });
  picker.addEventListener("change", () => {
    openFirst(picker.files);
    // Or picking the same file again would not count as a change.
    picker.value = "";
  });
  document.body.append(picker);
  return () => picker.click();
}
