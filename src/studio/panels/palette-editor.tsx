import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { keysOf } from "../../base/lists.ts";
import { hexOfOklab, oklabOf } from "../../math/color.ts";
import { clamp } from "../../math/scalar.ts";
import { pickFiles } from "../../ui/files.ts";
import { paletteOfFile } from "../../ui/picture-palette.ts";
import { Button } from "../../ui/widgets.tsx";
import { NAMED_PALETTES } from "../../values/named-palettes.ts";
import { gradientOf, type Palette, type Stop } from "../../values/palette.ts";
import { enterValues } from "../keying.ts";
import type { Session } from "../session.ts";
import { drag, pointerPosition } from "../widgets/drag.ts";

/** The number of stops that are sampled from a palette which has none of its own. */
const SAMPLED_STOPS = 9;
const MAX_HANDLES = 64;

function sampled(palette: Palette, count: number): Stop[] {
  const gradient = gradientOf(palette, false);
  return Array.from({ length: count }, (_, index) => ({
    at: index / (count - 1),
    color: hexOfOklab(gradient(index / (count - 1))),
  }));
}

function stopsOf(palette: Palette): readonly Stop[] {
  if (typeof palette === "string" || "mix" in palette) return sampled(palette, SAMPLED_STOPS);
  const spacing = 1 / Math.max(palette.length - 1, 1);
  return palette.map((item, index) =>
    typeof item === "string" ? { at: Number((index * spacing).toFixed(3)), color: item } : item,
  );
}

const cssOf = (palette: Palette, count: number): string =>
  `linear-gradient(90deg, ${sampled(palette, count).map(({ color }) => color)})`;
const SWATCHES = keysOf(NAMED_PALETTES).map((name) => ({ name, background: cssOf(name, 17) }));

export function PaletteEditor({ session }: { session: Session }): JSX.Element {
  // Passing through a string makes the editor render only when the palette's content changes, and not in every frame.
  const palette: Palette = JSON.parse(useComputed(() => JSON.stringify(session.picture.value.palette)).value);
  const stops = stopsOf(palette);
  const selected = useSignal(0);
  const index = Math.min(selected.value, stops.length - 1);
  const enter = (value: Palette, gesture?: string): void =>
    void enterValues(session, { palette: value }, { gesture, block: session.layer.peek() });
  /** Enters the palette with a stop placed among the others. That stop stays selected, wherever it sorts to. */
  const place = (others: readonly Stop[], { at, color }: Stop, gesture?: string): void => {
    const stop = { at: Number(clamp(at, 0, 1).toFixed(3)), color };
    const sorted = [...others, stop].sort((a, b) => a.at - b.at);
    selected.value = sorted.indexOf(stop);
    enter(sorted, gesture);
  };
  const add = (at: number): void => place(stops, { at, color: hexOfOklab(gradientOf(palette, false)(at)) });
  const remove = (): void => void (stops.length > 1 && enter(stops.toSpliced(index, 1)));

  const takeFrom = ([file]: File[]): void =>
    file && session.notices.attempt(async () => enter(await paletteOfFile(file)));

  const handle = (stop: Stop, stopIndex: number): JSX.Element => {
    const others = stops.toSpliced(stopIndex, 1);
    const onPointerDown = (press: PointerEvent & { currentTarget: HTMLElement }): void => {
      const width = press.currentTarget.parentElement?.clientWidth ?? 1;
      drag(press, {
        move: ([right]) => place(others, { ...stop, at: stop.at + right / width }, "stop"),
        cancel: () => session.editor.cancelGesture(),
      });
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      const step = { ArrowLeft: -0.01, ArrowRight: 0.01 }[event.key];
      const low = stops[stopIndex - 1]?.at ?? 0;
      const high = stops[stopIndex + 1]?.at ?? 1;
      if (step) enter(stops.with(stopIndex, { ...stop, at: Number(clamp(stop.at + step, low, high).toFixed(3)) }));
      else if (event.key === "Delete" || event.key === "Backspace") remove();
      else return;
      event.preventDefault();
    };
    return (
      <button
        key={stopIndex}
        type="button"
        role="slider"
        class={stopIndex === index ? "chosen" : ""}
        aria-label={`Stop ${stopIndex + 1}`}
        aria-valuemin={0}
        aria-valuemax={1}
        aria-valuenow={stop.at}
        style={{ left: `${100 * stop.at}%`, background: hexOfOklab(oklabOf(stop.color)) }}
        onFocus={() => {
          selected.value = stopIndex;
        }}
        {...{ onPointerDown, onKeyDown }}
      />
    );
  };
  const stop = stops[index] ?? { at: 0, color: "black" };
  return (
    <section class="palette">
      <header>
        <h2>{session.layer.value?.label ?? "Palette"}</h2>
        <Button label="Take the palette from a picture" onClick={() => pickFiles("image/*", takeFrom)}>
          Picture…
        </Button>
        <input
          type="color"
          aria-label="Colour of the stop"
          value={hexOfOklab(oklabOf(stop.color))}
          onInput={({ currentTarget }) =>
            enter(stops.with(index, { ...stop, color: currentTarget.value }), "stop colour")
          }
          onChange={() => session.editor.endGesture()}
        />
        <Button
          label="Add a stop"
          onClick={() => add((stop.at + ((stops[index + 1] ?? stops[index - 1])?.at ?? 1)) / 2)}
        >
          +
        </Button>
        <Button label="Remove the stop" disabled={stops.length < 2} onClick={remove}>
          −
        </Button>
      </header>
      <div class="stops">
        <button
          type="button"
          class="gradient"
          tabIndex={-1}
          aria-label="Click to add a stop"
          title="Click to add a stop"
          style={{ background: cssOf(palette, 65) }}
          onClick={(event) => add(pointerPosition(event)[0] / event.currentTarget.clientWidth)}
        />
        {stops.length <= MAX_HANDLES && stops.map(handle)}
      </div>
      <div class="swatches">
        {SWATCHES.map(({ name, background }) => (
          <button
            key={name}
            type="button"
            aria-label={`Palette ${name}`}
            title={name}
            aria-pressed={palette === name}
            style={{ background }}
            onClick={() => enter(name)}
          />
        ))}
      </div>
    </section>
  );
}
