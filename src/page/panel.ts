import { type FolderApi, Pane } from "tweakpane";
import { messageOf } from "../base/failure.ts";
import { keysOf } from "../base/lists.ts";
import type { Player } from "../player/player.ts";
import { type Group, PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../scene/parameters.ts";
import { PRESETS } from "../scene/presets.ts";
import { checkValues } from "../timeline/setting.ts";
import { type Control, controlsFor, listOf, type Shown } from "./controls.ts";
import { element } from "./dom.ts";
import type { Notices } from "./notices.ts";

const REFRESH_MILLISECONDS = 100;
const OPEN_GROUPS: readonly Group[] = ["Fractal", "Camera", "Colour"];
const NO_PRESET = "(choose one)";

/** Every parameter, as the timeline moves it. Changing one holds it. */
export class Panel {
  readonly #player: Player;
  readonly #notices: Notices;
  readonly #container = element("aside", { className: "panel", hidden: true, ariaLabel: "Parameters" });
  readonly #refreshers: (() => void)[] = [];
  /** Tweakpane reports a refresh as a change too. */
  #isRefreshing = false;

  constructor(player: Player, notices: Notices) {
    this.#player = player;
    this.#notices = notices;
    document.body.append(this.#container);
    const pane = new Pane({ container: this.#container });
    const folders = new Map<Group, FolderApi>();
    for (const name of PARAMETER_NAMES) {
      const { group, kind } = PARAMETERS[name];
      const folder = folders.get(group) ?? pane.addFolder({ title: group, expanded: OPEN_GROUPS.includes(group) });
      if (name === "formula") this.#addPresets(folder);
      folders.set(group, folder);
      for (const control of controlsFor(kind)) this.#add(folder, name, control);
    }
    // Once a value is entered, its field follows the timeline again and the keys work again.
    this.#container.addEventListener("change", ({ target }) => target instanceof HTMLElement && target.blur());
    setInterval(() => this.#refresh(), REFRESH_MILLISECONDS);
  }

  toggle(): void {
    this.#container.hidden = !this.#container.hidden;
    this.#refresh();
  }

  #addPresets(folder: FolderApi): void {
    const [state, names] = [{ preset: NO_PRESET }, keysOf(PRESETS)];
    const binding = folder.addBinding(state, "preset", listOf([NO_PRESET, ...names]));
    binding.element.title = "A formula, with a c and a view that suit it.";
    binding.element.querySelector("select")?.setAttribute("aria-label", "preset");
    binding.on("change", ({ value }) => {
      if (!this.#isRefreshing && value !== NO_PRESET) this.#enter("preset", value);
    });
    this.#refreshers.push(() => {
      const { formula, c } = this.#player.held;
      if (binding.element.querySelector("select:focus")) return;
      state.preset = names.find((name) => PRESETS[name].formula === formula && PRESETS[name].c === c) ?? NO_PRESET;
      binding.refresh();
    });
  }

  #add(folder: FolderApi, name: ParameterName, control: Control): void {
    const player = this.#player;
    const state = { shown: control.show(player.scene[name]) };
    const binding = folder.addBinding(state, "shown", {
      ...control.options,
      label: [name, control.suffix].join(" ").trim(),
    });
    binding.element.title = PARAMETERS[name].help;
    binding.element.querySelector("input, select")?.setAttribute("aria-label", binding.label ?? name);
    // A formula that was refused stays in its field to be mended, until the parameter changes.
    let shownWhenRefused: Shown | undefined;
    binding.on("change", ({ value }) => {
      if (this.#isRefreshing) return;
      const isTaken = this.#enter(name, control.take(value, player.scene[name]));
      shownWhenRefused = isTaken || name !== "formula" ? undefined : control.show(player.scene[name]);
    });
    this.#refreshers.push(() => {
      binding.element.classList.toggle("held", name in player.held);
      if (shownWhenRefused !== control.show(player.scene[name])) shownWhenRefused = undefined;
      const isRefused = binding.element.classList.toggle("refused", shownWhenRefused !== undefined);
      if (isRefused || binding.element.querySelector("input[type=text]:focus, select:focus")) return;
      state.shown = control.show(player.scene[name]);
      binding.refresh();
    });
  }

  #enter(name: ParameterName | "preset", value: unknown): boolean {
    try {
      if (value === undefined && name !== "preset") this.#player.release(name);
      else this.#player.hold(checkValues({ [name]: value }));
      return true;
    } catch (error) {
      this.#notices.hint(messageOf(error));
      return false;
    }
  }

  #refresh(): void {
    if (this.#container.hidden) return;
    this.#isRefreshing = true;
    for (const refresh of this.#refreshers) refresh();
    this.#isRefreshing = false;
  }
}
