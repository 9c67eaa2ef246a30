import { button, dialog, element } from "./dom.ts";

const SELECTED_LABEL = "Selected: copy it by hand";

/** False if the browser refuses, or has no clipboard API, as on a page that is served over plain HTTP. */
async function writeToClipboard(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** A button that copies a text area's content to the clipboard, or at least selects it. */
export function copyButton(source: HTMLTextAreaElement): HTMLButtonElement {
  const copy = button("Copy", async () => {
    if (await writeToClipboard(source.value)) return;
    source.focus();
    source.select();
    copy.textContent = document.execCommand?.("copy") ? "Copy" : SELECTED_LABEL;
  });
  return copy;
}

/**
 * Copies text, and returns true. If the browser refuses, as Safari does when the text was not ready at the click, the
 * text is shown in a dialog with this title instead.
 */
export async function copyOrShow(title: string, text: string): Promise<boolean> {
  if (await writeToClipboard(text)) return true;
  const field = element("textarea", { readOnly: true, rows: 3, ariaLabel: title, value: text });
  const modal = dialog("copy", title, element("div", { className: "command" }, field, copyButton(field)));
  modal.addEventListener("close", () => modal.remove());
  modal.showModal();
  field.select();
  return false;
}
