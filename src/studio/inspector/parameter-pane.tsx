import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type FolderApi, Pane } from "tweakpane";
import { OPACITY, PICTURE_PARAMETER_NAMES } from "../../scene/layers.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName, type Scene } from "../../scene/parameters.ts";
import { type PresetName, switchToPreset } from "../../scene/presets.ts";
import { TITLE_PARAMETERS, type TitleParameterName } from "../../scene/title.ts";
import { titleValuesAt } from "../../timeline/evaluate/titles.ts";
import type { Title } from "../../timeline/model/timeline.ts";
import { addPresets, groupFolder } from "../../ui/parameter-folders.ts";
import type { Id } from "../document/draft.ts";
import { motionOf, type Owner, ownerOf } from "../document/owners.ts";
import { enterValues } from "../keying.ts";
import { opacityOfLayer } from "../layers/stack.ts";
import type { Session } from "../session.ts";
import { pickTrapFile, showInTrap } from "../trap-files.ts";
import { addParameterRow, type ParameterSource } from "./parameter-row.ts";

/** The rows refresh often enough to be read, and seldom enough not to slow a drag or playback. */
const REFRESH_MILLISECONDS = 80;

type Refresher = readonly [folder: FolderApi, refresh: () => void];

/** The rows of a picture's parameters, in their folders. `layer` gives the owner of a layer's picture. */
function pictureRows(pane: Pane, session: Session, names: readonly ParameterName[], layer?: () => Owner): Refresher[] {
  const picture = (): Scene => (layer ? session.picture : session.scene).peek();
  const source: ParameterSource = {
    ownerOf: (name) => layer?.() ?? session.ownerFor(name),
    valueOf: (name) => picture()[name as ParameterName],
  };
  return names.flatMap((name): Refresher[] => {
    const parameter = PARAMETERS[name];
    const folder = groupFolder(pane, parameter.group);
    const choose = (preset: PresetName): void =>
      void enterValues(session, switchToPreset(picture(), preset), { block: layer?.() });
    const presets = name === "formula" ? [addPresets(folder, picture, choose)] : [];
    const row = addParameterRow(folder, name, parameter, session, source);
    if (name === "trapImage") {
      folder.addButton({ label: "", title: "Image or video…" }).on("click", () => pickTrapFile(session, layer?.()));
      folder
        .addButton({ label: "", title: "Camera" })
        .on("click", () => showInTrap(session, { camera: true }, layer?.()));
    }
    return [...presets, row].map((refresh) => [folder, refresh]);
  });
}

function layerRows(pane: Pane, session: Session, first: Owner): Refresher[] {
  const { editor } = session;
  const owner = (): Owner => ownerOf(editor.draft.peek(), first.id) ?? first;
  const atPlayhead = (): number => opacityOfLayer(editor.timeline, session.time.peek(), owner());
  const opacity = addParameterRow(pane, "opacity", OPACITY, session, { ownerOf: owner, valueOf: atPlayhead });
  // Most layers only recolour, so the colours come first.
  const firstColor = PICTURE_PARAMETER_NAMES.findIndex((name) => PARAMETERS[name].group === "Colour");
  const names = [...PICTURE_PARAMETER_NAMES.slice(firstColor), ...PICTURE_PARAMETER_NAMES.slice(0, firstColor)];
  return [[pane, opacity], ...pictureRows(pane, session, names, owner)];
}

function titleRows(pane: Pane, session: Session, first: Owner): Refresher[] {
  const { editor } = session;
  const owner = (): Owner => ownerOf(editor.draft.peek(), first.id) ?? first;
  const source: ParameterSource = {
    ownerOf: owner,
    valueOf(name) {
      const title = motionOf(editor.timeline, owner()) as Title | undefined;
      const values = title && titleValuesAt({ ...title, drivers: {} }, session.time.peek() - owner().start, {});
      return values?.[name as TitleParameterName] ?? TITLE_PARAMETERS[name as TitleParameterName].initial;
    },
  };
  const folder = pane.addFolder({ title: "Appearance" });
  return Object.entries(TITLE_PARAMETERS).map(([name, parameter]) => [
    folder,
    addParameterRow(folder, name, parameter, session, source),
  ]);
}

/** The rows of the scene's parameters, or with `ownerId` those of a title's or a layer's. */
export function ParameterPane({ session, ownerId }: { session: Session; ownerId?: Id }): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const pane = new Pane({ container: container.current ?? undefined });
    const owner = ownerOf(session.editor.draft.peek(), ownerId);
    const ownRows = owner?.kind === "layer" ? layerRows : titleRows;
    const rows = owner ? ownRows(pane, session, owner) : pictureRows(pane, session, PARAMETER_NAMES);
    let timer: number | undefined;
    const refresh = (): void => {
      timer = undefined;
      for (const [folder, refreshRow] of rows) if (folder.expanded) refreshRow();
    };
    const refreshSoon = (): void => {
      timer ??= window.setTimeout(refresh, REFRESH_MILLISECONDS);
    };
    const watched = [session.editor.draft, session.editor.show, session.time, session.unkeyed, session.editsShot];
    const unsubscribers = watched.map((each) => each.subscribe(refreshSoon));
    for (const type of ["click", "focusout"]) pane.element.addEventListener(type, refreshSoon);
    // A field gives up the focus once a value is entered, so that it follows the timeline and the shortcuts work again.
    pane.element.addEventListener("keyup", ({ key, target }) => {
      if (!(target instanceof HTMLInputElement)) return;
      const isRefused = target.closest(".tp-lblv")?.querySelector(".fault:not([hidden])");
      if (key === "Escape" || (key === "Enter" && !isRefused)) target.blur();
    });
    refresh();
    return () => {
      for (const unsubscribe of unsubscribers) unsubscribe();
      clearTimeout(timer);
      pane.dispose();
    };
  }, [session, ownerId]);
  return <div class="parameters" ref={container} />;
}
