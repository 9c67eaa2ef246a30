import type { FolderApi, Pane } from "tweakpane";
import { keysOf } from "../base/lists.ts";
import type { Scene } from "../scene/parameters.ts";
import { PRESETS, type PresetName, presetOf } from "../scene/presets.ts";
import type { Group } from "../values/parameter.ts";
import { bind } from "./binding.ts";
import { listOf } from "./parameter-controls.ts";

const OPEN_GROUPS: readonly Group[] = ["Fractal", "Camera", "Colour"];
const NO_PRESET = "(choose one)";

/** The folder for a group of parameters, which is created at the first call. */
export function groupFolder(pane: Pane, group: Group): FolderApi {
  const existing = pane.children.find((child) => (child as FolderApi).title === group) as FolderApi | undefined;
  return existing ?? pane.addFolder({ title: group, expanded: OPEN_GROUPS.includes(group) });
}

/** Adds the menu of presets. Returns the function that selects the preset which matches `current`. */
export function addPresets(
  folder: FolderApi,
  current: () => Partial<Scene>,
  choose: (preset: PresetName) => void,
): () => void {
  const names = keysOf(PRESETS);
  const options = listOf([NO_PRESET, ...names]);
  const { show, element } = bind(
    folder,
    "preset",
    "A formula, with a c and a view that suit it.",
    { options },
    NO_PRESET,
    (name) => {
      const chosen = names.find((each) => each === name);
      if (chosen) choose(chosen);
    },
  );
  element.dataset.target = "preset";
  return () => {
    const scene = current();
    const name = presetOf(scene);
    show(name && PRESETS[name].c.join() === scene.c?.join() ? name : NO_PRESET);
  };
}
