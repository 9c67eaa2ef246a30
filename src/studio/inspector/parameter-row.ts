import type { FolderApi } from "tweakpane";
import { messageOf } from "../../base/failure.ts";
import { randomId } from "../../base/random-id.ts";
import { canBeDriven } from "../../timeline/evaluate/drivers.ts";
import { checkValue } from "../../timeline/format/parse-value.ts";
import { bind } from "../../ui/binding.ts";
import { button, element, icon, setText } from "../../ui/dom.ts";
import { valuesImpliedBy } from "../../ui/implied-values.ts";
import { controlsFor } from "../../ui/parameter-controls.ts";
import { isExpression, type Value } from "../../values/kinds.ts";
import type { Parameter } from "../../values/parameter.ts";
import { type DraftTrack, hasOwnParameters, keyAt, type Owner, trackOf } from "../document/owners.ts";
import { inheritParameter } from "../edits/layers.ts";
import { setDriver } from "../edits/values.ts";
import { enterValues, toggleKey } from "../keying.ts";
import type { Session } from "../session.ts";

/** Where a pane's rows get each parameter's owner and its value at the playhead. */
export interface ParameterSource {
  ownerOf(name: string): Owner;
  valueOf(name: string): Value;
}

/** The tooltip of a parameter's key button, for each of the button's states. */
const KEY_STATES = {
  still: "Not keyed. Press to key it here",
  animated: "Animated. Press to key it here",
  keyed: "Keyed here. Press to remove the key",
  changed: "Changed, and not keyed yet. Press to key it here",
};

function keyStateAt(track: DraftTrack, time: number): keyof typeof KEY_STATES {
  if (keyAt(track, time)) return "keyed";
  return track.keys.length > 0 ? "animated" : "still";
}

/** Example drivers for a parameter, scaled to its range, which use the timeline's music and tempo if it has them. */
function suggestionsFor(session: Session, { kind }: Parameter): string[] {
  const { audio, bpm } = session.editor.timeline;
  const amount =
    kind.type === "number" && kind.slider ? Number(((kind.slider[1] - kind.slider[0]) / 4).toPrecision(1)) : 0.02;
  const moved = (by: string): string => (kind.type === "zoom" ? `value * (1 + 0.1 ${by})` : `value + ${amount} ${by}`);
  const fromMusic = audio ? ["bass", "hit", "levelTotal"] : [];
  const fromTempo = bpm ? ["exp(-6 fract(beat))"] : [];
  return [...fromMusic, ...fromTempo, "sin(t)", "t"].map(moved);
}

/** Adds a parameter's controls, its key button and its driver's field. Returns the function that refreshes them. */
export function addParameterRow(
  folder: FolderApi,
  name: string,
  parameter: Parameter,
  session: Session,
  source: ParameterSource,
): () => void {
  const { editor } = session;
  const error = element("small", { className: "fault", role: "alert", hidden: true });
  let shownWhenRefused: string | undefined;
  const showError = (message: string | undefined): void => {
    shownWhenRefused = undefined;
    setText(error, message ?? "");
    error.hidden = message === undefined;
  };
  const enter = (value: unknown, isLast: boolean): void => {
    const owner = source.ownerOf(name);
    try {
      const implied = valuesImpliedBy(name, source.valueOf);
      const values = value === undefined ? {} : { ...implied, [name]: checkValue(name, parameter.kind, value) };
      showError(enterValues(session, values, { gesture: name, block: hasOwnParameters(owner) ? owner : undefined }));
    } catch (refusal) {
      showError(messageOf(refusal));
    }
    if (isLast) editor.endGesture();
  };
  const bindings = controlsFor(parameter.kind, name === "position" ? ["x", "y"] : undefined).map((control) => ({
    control,
    ...bind(folder, name, parameter.help, control, control.toDisplay(source.valueOf(name)), (entered, isLast) =>
      enter(control.fromDisplay(entered, source.valueOf(name)), isLast),
    ),
  }));
  const top = bindings[0]?.element;
  const bottom = bindings.at(-1)?.element;
  if (isExpression(parameter.kind))
    top?.addEventListener("input", ({ target }) => enter((target as HTMLInputElement).value.trim(), false));

  const keyButton = button([icon("key")], () => toggleKey(session, source.ownerOf(name), name, source.valueOf(name)), {
    className: "key",
    ariaLabel: `Key ${name}`,
  });
  const choices = element("datalist", { id: `drivers-${randomId()}` });
  const driver = element("input", { type: "text", ariaLabel: `Driver of ${name}`, spellcheck: false });
  driver.setAttribute("list", choices.id);
  driver.oninput = () =>
    showError(editor.apply(setDriver(source.ownerOf(name).id, name, driver.value), `driver ${name}`));
  driver.onchange = () => editor.endGesture();
  const driverRow = element("div", { className: "driver", hidden: true }, driver, choices);
  const showDriver = (): void => {
    const suggestions = suggestionsFor(session, parameter);
    choices.replaceChildren(...suggestions.map((value) => element("option", { value })));
    driver.placeholder = `such as ${suggestions[0]}`;
    driverRow.hidden = false;
    driver.focus();
  };
  const driveButton = button("ƒ", showDriver, {
    className: "drive",
    ariaLabel: `Drive ${name}`,
    title: "Move it with an expression, or with the music",
  });
  const canInherit = source.ownerOf(name).kind === "layer" && name !== "opacity";
  const inheritButton = button(
    [icon("undo")],
    () => editor.applyOrReport(inheritParameter(source.ownerOf(name).id, name)),
    {
      className: "inherit",
      ariaLabel: `Inherit ${name}`,
      title: "Follow the picture below again",
      hidden: true,
    },
  );
  const buttons = [
    keyButton,
    ...(canBeDriven(parameter.kind) ? [driveButton] : []),
    ...(canInherit ? [inheritButton] : []),
  ];
  top?.append(element("div", { className: "buttons" }, ...buttons));
  bottom?.append(driverRow, error);

  // An expression applies as it is typed. If it ends up invalid, its last valid prefix must not stay in the draft.
  const expressionField = isExpression(parameter.kind) ? top?.querySelector("input") : driver;
  const remember = (): (() => void) => {
    const restoreDraft = editor.checkpoint();
    const unkeyed = session.unkeyed.peek();
    return () => {
      restoreDraft();
      session.overrides.release();
      session.overrides.hold(unkeyed);
      shownWhenRefused = undefined;
    };
  };
  let revert: (() => void) | undefined;
  expressionField?.addEventListener("focus", () => {
    revert = remember();
  });
  expressionField?.addEventListener("blur", () => error.hidden || revert?.());
  expressionField?.addEventListener("keydown", ({ key: pressed }) => {
    if (pressed === "Escape" || (pressed === "Enter" && !error.hidden)) revert?.();
    if (pressed !== "Escape") return;
    expressionField.value =
      expressionField === driver ? (source.ownerOf(name).written.drivers?.[name] ?? "") : String(source.valueOf(name));
    showError(undefined);
  });

  return () => {
    const track = trackOf(source.ownerOf(name), name);
    const value = source.valueOf(name);
    const text = track.owner.written.drivers?.[name] ?? "";
    if (canInherit)
      inheritButton.hidden = !(text || track.keys.length > 0 || name in (track.owner.written.scene ?? {}));
    // Refused text stays in its field to be corrected, until the parameter changes.
    const snapshot = JSON.stringify([value, text]);
    if (!error.hidden && snapshot !== (shownWhenRefused ?? snapshot) && !driverRow.contains(document.activeElement))
      showError(undefined);
    shownWhenRefused = error.hidden ? undefined : snapshot;
    if (error.hidden) for (const { control, show } of bindings) show(control.toDisplay(value));
    const inherited = track.owner.kind === "shot" ? track.owner.parent?.written.drivers?.[name] : undefined;
    const isDriven = text !== "" || inherited !== undefined;
    if (document.activeElement !== driver && error.hidden) {
      driver.value = text;
      driver.placeholder = `all shots: ${inherited}`;
      driverRow.hidden = !isDriven;
    }
    const isChanged = !hasOwnParameters(track.owner) && name in session.unkeyed.peek();
    const state = isChanged ? "changed" : keyStateAt(track, session.time.peek());
    if (keyButton.dataset.state === state && keyButton.dataset.driven === String(isDriven)) return;
    Object.assign(keyButton.dataset, { state, driven: isDriven });
    Object.assign(keyButton, {
      title: KEY_STATES[state] + (isDriven ? ". It also has a driver" : ""),
      ariaPressed: String(state === "keyed"),
    });
    driveButton.ariaPressed = String(isDriven);
  };
}
