import type { FolderApi } from "tweakpane";
import type { Control, Shown } from "./controls.ts";
import { element } from "./dom.ts";

/** A row of a Tweakpane folder. */
export interface Binding {
  readonly element: HTMLElement;
  /** Does nothing while the user is in the field. */
  show(shown: Shown): void;
}

const SHOWN_DIGITS = 5;

/** `enter` is told whether more is to come, as it is while a slider is held. */
export function bind(
  folder: FolderApi,
  name: string,
  help: string,
  { suffix, options }: Pick<Control, "suffix" | "options">,
  first: Shown,
  enter: (entered: Shown, isLast: boolean) => void,
): Binding {
  const state = { shown: first };
  const label = [name, suffix].join(" ").trim();
  const binding = folder.addBinding(state, "shown", { ...options, label });
  const row = binding.element;
  row.title = help;
  // Tweakpane's own field beside a slider rounds to two decimals, and cannot go past the slider's ends.
  const exact = "min" in options ? element("input", { type: "text", className: "tp-txtv_i" }) : undefined;
  exact?.addEventListener("change", () => enter(exact.value, true));
  if (exact) row.querySelector(".tp-sldtxtv_t")?.replaceChildren(exact);
  for (const input of row.querySelectorAll("input, select")) input.ariaLabel ??= label;
  for (const button of row.querySelectorAll("button")) button.ariaLabel = `Pick ${label}`;
  const slider = row.querySelector<HTMLElement>(".tp-sldv_t");
  if (slider) Object.assign(slider, { role: "slider", ariaLabel: `${label} slider` });

  // Tweakpane reports a refresh as a change too.
  let isRefreshing = false;
  let latest: Shown | undefined;
  binding.on("change", ({ value, last }) => {
    if (isRefreshing) return;
    latest = undefined;
    enter(exact ? Number(Number(value).toPrecision(3)) : value, last);
  });
  const show = (shown: Shown): void => {
    if (row.querySelector("input[type=text]:focus")) latest = undefined;
    else if (shown !== latest) {
      state.shown = shown;
      latest = shown;
      isRefreshing = true;
      binding.refresh();
      isRefreshing = false;
      if (exact) exact.value = String(Number(Number(shown).toPrecision(SHOWN_DIGITS)));
      if (slider) slider.ariaValueNow = String(shown);
    }
  };
  row.addEventListener("change", () => {
    latest = undefined;
  });
  show(first);
  return { element: row, show };
}
