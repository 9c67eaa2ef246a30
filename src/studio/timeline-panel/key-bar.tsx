import type { JSX } from "preact";
import { Failure } from "../../base/failure.ts";
import { parseLooseJson, parseTyped } from "../../timeline/format/parse-value.ts";
import { EASE_NAMES, type Ease } from "../../timeline/model/ease.ts";
import { Choice, Field } from "../../ui/widgets.tsx";
import { formatLike, secondsOf, typedTime, withoutOffset } from "../document/times.ts";
import { changeKeys, moveKeys, setEase, spanOf, stretchKeys } from "../edits/keys.ts";
import type { Session } from "../session.ts";

/** Bézier eases that the menu names, and that a file writes as numbers. */
const PRESETS: Readonly<Record<string, Ease>> = {
  snap: [0.1, 0.9, 0.2, 1],
  overshoot: [0.3, 1.5, 0.6, 1],
  "wind up": [0.4, -0.5, 0.7, 0],
};
const CUSTOM_EASE = "own curve";

function formatValue(value: unknown): string {
  if (Array.isArray(value) && typeof value[0] !== "object") return value.join(", ");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

function nameOf(ease: Ease = "spline"): string {
  return typeof ease === "string"
    ? ease.toLowerCase()
    : (Object.keys(PRESETS).find((name) => formatValue(PRESETS[name]) === formatValue(ease)) ?? CUSTOM_EASE);
}

/** Fields for the exact time, value and ease of the selected keys. */
export function KeyBar({ session }: { session: Session }): JSX.Element {
  const { editor } = session;
  const tracks = session.selected.value;
  const selection = session.selection.value;
  const [track] = tracks;
  const key = track?.keys[0]?.written;
  if (!track || !key) return <div class="key-bar" />;
  const count = tracks.reduce((sum, { keys }) => sum + keys.length, 0);
  const [first, last] = spanOf(tracks);
  const { tempo } = session.owners.value.timeline;
  const isMixed = tracks.some(({ keys }) =>
    keys.some(({ written }) => written.ease !== key.ease && nameOf(written.ease) !== nameOf(key.ease)),
  );
  const eases = [
    ...EASE_NAMES.filter((name) => name !== "fly" || tracks.some((each) => each.name === "center")),
    ...Object.keys(PRESETS),
  ];
  const enterTime = (text: string): string | undefined =>
    editor.apply(
      count === 1 && track.owner.kind === "timeline"
        ? changeKeys(selection, (each) => ({ ...each, t: typedTime(text) }))
        : moveKeys(selection, secondsOf(typedTime(text), tempo) - first),
    );
  const enterLength = (text: string): string | undefined => {
    const length = secondsOf(typedTime(text), withoutOffset(tempo));
    if (length === 0) throw new Failure("The length must be more than 0.");
    return editor.apply(stretchKeys(selection, first, length / (last - first)));
  };
  const enterValue = (text: string): string | undefined =>
    editor.apply(changeKeys(selection, (each) => ({ ...each, value: parseTyped(track.parameter.kind, text) })));
  return (
    <div class="key-bar" key={selection}>
      <span role="status">{count === 1 ? track.name : `${count} keys`} at</span>
      <Field label="Key time" value={String(formatLike(first, key.t, tempo))} enter={enterTime} />
      {count === 1 && (
        <>
          =<Field label="Key value" value={formatValue(key.value)} enter={enterValue} />
        </>
      )}
      {last > first && (
        <>
          over
          <Field
            label="Length of the selection"
            value={String(formatLike(last - first, key.t, withoutOffset(tempo)))}
            enter={enterLength}
          />
        </>
      )}
      <Choice
        label="Ease"
        value={isMixed ? "mixed" : nameOf(key.ease)}
        options={eases}
        choose={(name) =>
          eases.includes(name) && editor.applyOrReport(setEase(selection, PRESETS[name] ?? (name as Ease)))
        }
      />
      {!isMixed && Array.isArray(key.ease) && (
        <Field
          label="Bézier handles"
          value={formatValue(key.ease)}
          enter={(text) => editor.apply(setEase(selection, parseLooseJson(text) as Ease))}
        />
      )}
    </div>
  );
}
