import type { FolderApi } from "tweakpane";
import { messageOf } from "../../base/failure.ts";
import type { Row } from "../../scene/parameters.ts";
import { canBeDriven } from "../../timeline/evaluate/drivers.ts";
import { checkValue } from "../../timeline/format/parse-value.ts";
import { bind } from "../../ui/binding.ts";
import { controlsFor } from "../../ui/controls.ts";
import { element, icon, setText } from "../../ui/dom.ts";
import type { Value } from "../../values/kinds.ts";
import { keyAt, laneOf, type Owner } from "../document/owners.ts";
import { setDriver } from "../edits/values.ts";
import { enterValues, toggleKey } from "../keying.ts";
import type { Session } from "../session.ts";

/** Whose parameters a pane shows. */
export interface Subject {
  ownerOf(name: string): Owner;
  valueOf(name: string): Value;
}

const KEY_STATES = {
  still: "Not keyed. Press to key it here",
  animated: "Animated. Press to key it here",
  keyed: "Keyed here. Press to remove the key",
  changed: "Changed, and not keyed yet. Press to key it here",
};

function suggestionsFor(session: Session, { kind }: Row): string[] {
  const { audio, bpm } = session.editor.timeline;
  const reach =
    kind.type === "number" && kind.slider ? Number(((kind.slider[1] - kind.slider[0]) / 4).toPrecision(1)) : 0.02;
  const moved = (by: string): string => (kind.type === "zoom" ? `value * (1 + 0.1 ${by})` : `value + ${reach} ${by}`);
  return [...(audio ? ["bass", "hit", "levelTotal"] : []), ...(bpm ? ["exp(-6 fract(beat))"] : []), "sin(t)", "t"].map(
    moved,
  );
}

/** Adds a parameter's controls, its key button and its driver. Returns the function that brings them up to date. */
export function addParameterRow(
  folder: FolderApi,
  name: string,
  row: Row,
  session: Session,
  subject: Subject,
): () => void {
  const { editor } = session;
  const fault = element("small", { className: "fault", role: "alert", hidden: true });
  let shownWhenRefused: string | undefined;
  const say = (message: string | undefined): void => {
    shownWhenRefused = undefined;
    setText(fault, message ?? "");
    fault.hidden = message === undefined;
  };
  const enter = (value: unknown, isLast: boolean): void => {
    const owner = subject.ownerOf(name);
    try {
      const values = value === undefined ? {} : { [name]: checkValue(name, row.kind, value) };
      say(enterValues(session, values, { gesture: name, title: owner.kind === "title" ? owner : undefined }));
    } catch (error) {
      say(messageOf(error));
    }
    if (isLast) editor.seal();
  };
  const bindings = controlsFor(row.kind, name === "position" ? ["x", "y"] : undefined).map((control) => ({
    control,
    ...bind(folder, name, row.help, control, control.show(subject.valueOf(name)), (entered, isLast) =>
      enter(control.take(entered, subject.valueOf(name)), isLast),
    ),
  }));
  const top = bindings[0]?.element;
  const bottom = bindings.at(-1)?.element;
  if (row.kind.type === "formula")
    top?.addEventListener("input", ({ target }) => enter((target as HTMLInputElement).value.trim(), false));

  const key = element("button", { type: "button", className: "key", ariaLabel: `Key ${name}` }, icon("key"));
  key.onclick = () => toggleKey(session, subject.ownerOf(name), name, subject.valueOf(name));
  const choices = element("datalist", { id: `drivers-${crypto.randomUUID()}` });
  const driver = element("input", { type: "text", ariaLabel: `Driver of ${name}`, spellcheck: false });
  driver.setAttribute("list", choices.id);
  driver.oninput = () => say(editor.apply(setDriver(subject.ownerOf(name).id, name, driver.value), `driver ${name}`));
  driver.onchange = () => editor.seal();
  const driverRow = element("div", { className: "driver", hidden: true }, driver, choices);
  const drive = element(
    "button",
    {
      type: "button",
      className: "drive",
      ariaLabel: `Drive ${name}`,
      title: "Move it with an expression, or with the music",
    },
    "ƒ",
  );
  drive.onclick = () => {
    const suggestions = suggestionsFor(session, row);
    choices.replaceChildren(...suggestions.map((value) => element("option", { value })));
    driver.placeholder = `such as ${suggestions[0]}`;
    driverRow.hidden = false;
    driver.focus();
  };
  top?.append(element("div", { className: "buttons" }, key, ...(canBeDriven(row.kind) ? [drive] : [])));
  bottom?.append(driverRow, fault);

  // An expression applies as it is typed. If it ends up wrong, the part of it that made sense must not stay.
  const typed = row.kind.type === "formula" ? top?.querySelector("input") : driver;
  const remember = (): (() => void) => {
    const history = editor.history.peek();
    const unkeyed = session.unkeyed.peek();
    return () => {
      editor.returnTo(history);
      session.unkeyed.value = unkeyed;
      shownWhenRefused = undefined;
    };
  };
  let takeBack: (() => void) | undefined;
  typed?.addEventListener("focus", () => {
    takeBack = remember();
  });
  typed?.addEventListener("blur", () => fault.hidden || takeBack?.());
  typed?.addEventListener("keydown", ({ key: pressed }) => {
    if (pressed === "Escape" || (pressed === "Enter" && !fault.hidden)) takeBack?.();
    if (pressed !== "Escape") return;
    typed.value =
      typed === driver ? (subject.ownerOf(name).written.drivers?.[name] ?? "") : String(subject.valueOf(name));
    say(undefined);
  });

  return () => {
    const lane = laneOf(subject.ownerOf(name), name);
    const value = subject.valueOf(name);
    const text = lane.owner.written.drivers?.[name] ?? "";
    // What was refused stays in its field to be mended, until the parameter changes.
    const now = JSON.stringify([value, text]);
    if (!fault.hidden && now !== (shownWhenRefused ?? now) && !driverRow.contains(document.activeElement))
      say(undefined);
    shownWhenRefused = fault.hidden ? undefined : now;
    if (fault.hidden) for (const { control, show } of bindings) show(control.show(value));
    const inherited = lane.owner.kind === "shot" ? lane.owner.parent?.written.drivers?.[name] : undefined;
    const isDriven = text !== "" || inherited !== undefined;
    if (document.activeElement !== driver && fault.hidden) {
      driver.value = text;
      driver.placeholder = `all shots: ${inherited}`;
      driverRow.hidden = !isDriven;
    }
    const isChanged = lane.owner.kind !== "title" && name in session.unkeyed.peek();
    const state = isChanged
      ? "changed"
      : keyAt(lane, session.time.peek())
        ? "keyed"
        : lane.keys.length > 0
          ? "animated"
          : "still";
    if (key.dataset.state === state && key.dataset.driven === String(isDriven)) return;
    Object.assign(key.dataset, { state, driven: isDriven });
    Object.assign(key, {
      title: KEY_STATES[state] + (isDriven ? ". It also has a driver" : ""),
      ariaPressed: String(state === "keyed"),
    });
    drive.ariaPressed = String(isDriven);
  };
}
