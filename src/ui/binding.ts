import type { FolderApi } from "tweakpane";
import { element } from "./dom.ts";
import type { Control, DisplayValue } from "./parameter-controls.ts";

/** A row of a Tweakpane folder. */
export interface Binding {
  readonly element: HTMLElement;
  /** Displays a value, unless the user is typing in the row's field. */
  show(shown: DisplayValue): void;
}

/** Significant digits in the field beside a slider. */
const SHOWN_DIGITS = 5;

/**
 * Adds a row to a folder. `enter` gets each value that the user gives, and `isLast` is false while a slider is held.
 */
export function bind(
  folder: FolderApi,
  name: string,
  help: string,
  { suffix, options, isLong = false }: Pick<Control, "suffix" | "options" | "isLong">,
  initial: DisplayValue,
  enter: (entered: DisplayValue, isLast: boolean) => void,
): Binding {
  const state = { shown: initial };
  const label = [name, suffix].join(" ").trim();
  const binding = folder.addBinding(state, "shown", { ...options, label });
  const row = binding.element;
  row.title = help;
  row.classList.toggle("long", isLong);
  // Tweakpane's own field beside a slider rounds to two decimals, and cannot go past the slider's ends.
  const exactField = "min" in options ? element("input", { type: "text", className: "tp-txtv_i" }) : undefined;
  exactField?.addEventListener("change", () => enter(exactField.value, true));
  if (exactField) row.querySelector(".tp-sldtxtv_t")?.replaceChildren(exactField);
  for (const input of row.querySelectorAll("input, select")) input.ariaLabel ??= label;
  for (const button of row.querySelectorAll("button")) button.ariaLabel = `Pick ${label}`;
  const slider = row.querySelector<HTMLElement>(".tp-sldv_t");
  if (slider) Object.assign(slider, { role: "slider", ariaLabel: `${label} slider` });

  // Tweakpane reports a refresh as a change too.
  let isRefreshing = false;
  let lastShown: DisplayValue | undefined;
  binding.on("change", ({ value, last }) => {
    if (isRefreshing) return;
    lastShown = undefined;
    enter(exactField ? Number(Number(value).toPrecision(3)) : value, last);
  });
  const show = (shown: DisplayValue): void => {
    if (row.querySelector("input[type=text]:focus")) lastShown = undefined;
    else if (shown !== lastShown) {
      state.shown = shown;
      lastShown = shown;
      isRefreshing = true;
      binding.refresh();
      isRefreshing = false;
      if (exactField) exactField.value = String(Number(Number(shown).toPrecision(SHOWN_DIGITS)));
      if (slider) slider.ariaValueNow = String(shown);
    }
  };
  row.addEventListener("change", () => {
    lastShown = undefined;
  });
  show(initial);
  return { element: row, show };
}
