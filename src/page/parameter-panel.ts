import { type FolderApi, Pane } from "tweakpane";
import { messageOf } from "../base/failure.ts";

import type { Player } from "../player/player.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../scene/parameters.ts";
import { switchToPreset } from "../scene/presets.ts";
import { checkValues } from "../timeline/format/parse-value.ts";
import { bind } from "../ui/binding.ts";
import { element } from "../ui/dom.ts";
import { valuesImpliedBy } from "../ui/implied-values.ts";
import type { Notices } from "../ui/notices.ts";
import { type Control, controlsFor, type DisplayValue } from "../ui/parameter-controls.ts";
import { addPresets, groupFolder } from "../ui/parameter-folders.ts";
import { isExpression } from "../values/kinds.ts";

const REFRESH_MILLISECONDS = 100;

/** A panel that shows every parameter as the timeline moves it. Changing a parameter there holds it. */
export class ParameterPanel {
  readonly #player: Player;
  readonly #notices: Notices;
  readonly element = element("aside", { className: "panel parameters", hidden: true, ariaLabel: "Parameters" });
  readonly #refreshers: (() => void)[] = [];

  constructor(player: Player, notices: Notices) {
    this.#player = player;
    this.#notices = notices;
    document.body.append(this.element);
    const pane = new Pane({ container: this.element });

    for (const name of PARAMETER_NAMES) {
      const { group, kind } = PARAMETERS[name];
      const folder = groupFolder(pane, group);
      if (name === "formula")
        this.#refreshers.push(
          addPresets(
            folder,
            () => player.held,
            (preset) => player.hold(switchToPreset({ ...player.scene, ...player.held }, preset)),
          ),
        );
      for (const control of controlsFor(kind)) this.#add(folder, name, control);
    }
    // A field gives up the focus once a value is entered, so that it follows the timeline and the shortcuts work again.
    this.element.addEventListener("change", ({ target }) => target instanceof HTMLElement && target.blur());
    setInterval(() => this.#refresh(), REFRESH_MILLISECONDS);
  }

  toggle(): void {
    this.element.hidden = !this.element.hidden;
    this.#refresh();
  }

  #add(folder: FolderApi, name: ParameterName, control: Control): void {
    const player = this.#player;
    const shown = (): DisplayValue => control.toDisplay(player.scene[name]);
    // A refused expression stays in its field to be corrected, until the parameter changes.
    let shownWhenRefused: DisplayValue | undefined;
    const binding = bind(folder, name, PARAMETERS[name].help, control, shown(), (entered) => {
      const isAccepted = this.#enter(name, control.fromDisplay(entered, player.scene[name]));
      shownWhenRefused = isAccepted || !isExpression(PARAMETERS[name].kind) ? undefined : shown();
    });
    const { type } = PARAMETERS[name].kind;
    if (type !== "image")
      binding.element.dataset.target = control.suffix && type !== "plane" ? `${name}/${control.suffix}` : name;
    this.#refreshers.push(() => {
      binding.element.classList.toggle("held", name in player.held);
      if (shownWhenRefused !== shown()) shownWhenRefused = undefined;
      if (!binding.element.classList.toggle("refused", shownWhenRefused !== undefined)) binding.show(shown());
    });
  }

  #enter(name: ParameterName, value: unknown): boolean {
    const implied = valuesImpliedBy(name, (other) => this.#player.scene[other as ParameterName]);
    try {
      if (value === undefined) this.#player.release(name);
      else this.#player.hold(checkValues({ ...implied, [name]: value }));
      return true;
    } catch (error) {
      this.#notices.hint(messageOf(error));
      return false;
    }
  }

  #refresh(): void {
    if (this.element.hidden) return;

    for (const refresh of this.#refreshers) refresh();
  }
}
