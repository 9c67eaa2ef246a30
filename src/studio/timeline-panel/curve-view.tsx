import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Size, Vector } from "../../math/geometry.ts";
import { clamp, mix } from "../../math/scalar.ts";
import { plottedValues } from "../../scene/plotted-values.ts";
import type { DraftTrack, TimedKey } from "../document/owners.ts";
import { changeKeys, setEase } from "../edits/keys.ts";
import type { Session } from "../session.ts";
import { offsetValue, trackValueAt } from "../track-values.ts";
import { Canvas2d, themeColor, useSize } from "../widgets/canvas.tsx";
import { pointerPosition } from "../widgets/drag.ts";
import { dragEdit } from "../widgets/drag-edit.ts";
import { type Axis, createSnapper, gridOf, roundStep } from "./axis.ts";
import { type Box, drawBox, drawGrid, drawKeys } from "./drawing.ts";
import { nearest, pressBackground, pressKey } from "./key-gestures.ts";
import { addKeyAt } from "./key-rows.tsx";

type Bezier = readonly [number, number, number, number];

const NAMED_BEZIERS: Readonly<Record<string, Bezier>> = {
  "ease-in": [0.42, 0, 1, 1],
  "ease-out": [0, 0, 0.58, 1],
  "ease-in-out": [0.42, 0, 0.58, 1],
};
const PADDING = 16;
const PIXELS_PER_SAMPLE = 3;
const MAX_HANDLES = 40;
const PART_COLORS = ["#e4e4e8", "#7f8fa6"];

/**
 * A Bézier handle at one end of the key interval that starts at `key`. `from` and `to` are the keys' pixel positions.
 */
interface Handle {
  readonly key: TimedKey;
  readonly bezier: Bezier;
  readonly end: 0 | 1;
  readonly from: Vector;
  readonly to: Vector;
}

/** A key's ease as a cubic Bézier. An ease that is not a Bézier gets the cubic with the same slopes at both ends. */
function bezierOf({ written: { ease } }: TimedKey, progressAt: (fraction: number) => number): Bezier {
  const explicit = Array.isArray(ease) ? (ease.map(Number) as unknown as Bezier) : NAMED_BEZIERS[String(ease)];
  const epsilon = 1e-3;
  return (
    explicit ?? [
      1 / 3,
      progressAt(epsilon) / epsilon / 3 || 0,
      2 / 3,
      1 - ((1 - progressAt(1 - epsilon)) / epsilon / 3 || 0),
    ]
  );
}

const handlePosition = ({ bezier, end, from, to }: Handle): Vector => [
  mix(from[0], to[0], bezier[end ? 2 : 0]),
  mix(from[1], to[1], bezier[end ? 3 : 1]),
];

/** Draws the horizontal grid lines with their labels. With `isLog`, a level is the logarithm of a zoom. */
function drawScale(
  context: CanvasRenderingContext2D,
  { width, height }: Size,
  [low, high]: Vector,
  isLog: boolean,
  yOf: (level: number) => number,
): void {
  const step = roundStep(((high - low) * 26) / height);
  for (let line = Math.ceil(low / step), count = 0; line * step <= high + step / 2 && count < 100; line++, count++) {
    const gridLevel = Number((line * step).toPrecision(12));
    // On a logarithmic scale, a line moves to the nearest round zoom.
    const roundZoom = Number((10 ** gridLevel).toPrecision(step < 0.02 ? 4 : step < 0.2 ? 2 : 1));
    const isPlainZoom = isLog && gridLevel < 5;
    const level = isPlainZoom ? Math.log10(roundZoom) : gridLevel;
    const zoom = isPlainZoom ? String(roundZoom) : `1e${gridLevel}`;
    context.fillStyle = "#ffffff10";
    context.fillRect(0, Math.round(yOf(level)), width, 1);
    context.fillStyle = themeColor("quiet");
    context.fillText(isLog ? `${zoom}×` : String(level), 24, yOf(level) - 3);
  }
}

/** The curve editor, which plots one track's values over time. */
export function CurveView({ session, axis, track }: { session: Session; axis: Axis; track: DraftTrack }): JSX.Element {
  const { timeline } = session.editor;
  const selection = session.selection.value;
  const grid = gridOf(session, axis);
  const frame = useRef<HTMLDivElement>(null);
  const { height } = useSize(frame);
  const box = useSignal<Box | undefined>(undefined);
  /** The vertical range at the start of a drag, which must not rescale under the pointer. */
  const frozenRange = useSignal<Vector | undefined>(undefined);
  const { kind } = track.parameter;
  const plottedAt = (time: number): number[] =>
    plottedValues(kind, trackValueAt(timeline, track, Math.max(time, track.owner.start)));
  const plottedKey = (key: TimedKey, part: number): number =>
    plottedValues(kind, key.written.value)[part] ?? Number.NaN;
  const parts = plottedValues(kind, track.keys[0]?.written.value).map((_, part) => part);

  const samples = Array.from({ length: axis.width / PIXELS_PER_SAMPLE + 2 }, (_, index) =>
    plottedAt(Math.min(axis.timeAt(index * PIXELS_PER_SAMPLE), track.owner.maxKeyTime)),
  );
  // A handle may lie beyond the curve, so the vertical range includes the handles.
  const handleLevels = track.keys.flatMap((key, index) => {
    const { ease } = key.written;
    const next = track.keys[index + 1];
    if (!next || !Array.isArray(ease) || !(selection.has(key.id) || selection.has(next.id))) return [];
    return parts.flatMap((part) =>
      [1, 3].map((at) => mix(plottedKey(key, part), plottedKey(next, part), Number(ease[at]))),
    );
  });
  const levels = [...samples.flat(), ...handleLevels.slice(0, 2 * MAX_HANDLES)].filter(Number.isFinite);
  const min = levels.length > 0 ? Math.min(...levels) : 0;
  const max = levels.length > 0 ? Math.max(...levels) : 1;
  const [low, high] = frozenRange.value ?? (max - min > 1e-12 ? [min, max] : [min - 0.5, max + 0.5]);
  const perPixel = (high - low) / Math.max(height - 2 * PADDING, 1);
  const yOf = (level: number): number => height - PADDING - (level - low) / perPixel;
  const keyPosition = (key: TimedKey, part: number): Vector => [axis.xOf(key.time), yOf(plottedKey(key, part))];

  const handles: Handle[] = [];
  for (const [index, key] of track.keys.entries()) {
    const next = track.keys[index + 1];
    if (!next || key.written.ease === "step" || handles.length >= MAX_HANDLES) continue;
    if (!selection.has(key.id) && !selection.has(next.id)) continue;
    // A point's two parts share one ease, whose handles are shown on the part that moves further.
    const change = (part: number): number => plottedKey(next, part) - plottedKey(key, part);
    const part = parts.length > 1 && Math.abs(change(1)) > Math.abs(change(0)) ? 1 : 0;
    const progressAt = (fraction: number): number =>
      ((plottedAt(mix(key.time, next.time, fraction))[part] ?? 0) - plottedKey(key, part)) / change(part);
    const interval = { key, from: keyPosition(key, part), to: keyPosition(next, part) };
    if (change(part))
      for (const end of [0, 1] as const) handles.push({ ...interval, bezier: bezierOf(key, progressAt), end });
  }

  const shownBox = box.value;
  const draw = (context: CanvasRenderingContext2D, size: Size): void => {
    drawGrid(context, size, grid, axis);
    if (parts.length === 0) return;
    drawScale(context, size, [low, high], kind.type === "zoom", yOf);
    for (const part of parts) {
      context.strokeStyle = PART_COLORS[part] ?? "";
      context.lineWidth = 1.5;
      context.beginPath();
      for (const [index, plotted] of samples.entries())
        context.lineTo(index * PIXELS_PER_SAMPLE, yOf(plotted[part] ?? 0));
      context.stroke();
      context.fillStyle = context.strokeStyle;
      if (parts.length > 1) context.fillText(["re", "im"][part] ?? "", size.width - 40 + 18 * part, 12);
      drawKeys(context, track.keys, selection, axis, (key) => yOf(plottedKey(key, part)));
    }
    context.strokeStyle = themeColor("accent");
    context.fillStyle = themeColor("surface");
    context.lineWidth = 1;
    for (const handle of handles) {
      const [x, y] = handlePosition(handle);
      context.beginPath();
      context.moveTo(...(handle.end ? handle.to : handle.from));
      context.lineTo(x, y);
      context.stroke();
      context.beginPath();
      context.arc(x, y, 4, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
    if (shownBox) drawBox(context, shownBox);
  };

  const dragHandle = (press: PointerEvent, { key, bezier, end, from, to }: Handle): void =>
    dragEdit(press, session.editor, ([right, down]) => {
      // The handle's coordinates are at these indices of the Bézier.
      const x = 2 * end;
      const y = x + 1;
      const moved = bezier
        .with(x, clamp((bezier[x] ?? 0) + right / (to[0] - from[0]), 0, 1))
        .with(y, clamp((bezier[y] ?? 0) + down / (to[1] - from[1]), -100, 100));
      return setEase(new Set([key.id]), moved.map((each) => Number(each.toFixed(3))) as unknown as Bezier);
    });
  const onPointerDown = (press: PointerEvent): void => {
    const [x, y] = pointerPosition(press);
    const gapTo = ([otherX, otherY]: Vector): number =>
      Number.isNaN(otherY) ? Infinity : Math.hypot(otherX - x, otherY - y);
    const point = nearest(
      track.keys.flatMap((key) => parts.map((part) => ({ key, part }))),
      ({ key, part }) => gapTo(keyPosition(key, part)),
    );
    const handle = nearest(handles, (each) => gapTo(handlePosition(each)));
    frozenRange.value = [low, high];
    addEventListener(
      "pointerup",
      () => {
        frozenRange.value = undefined;
      },
      { once: true },
    );
    const precision = 10 ** Math.floor(Math.log10(perPixel));
    if (point)
      pressKey(session, axis, press, track, point.key, (keys, down) => {
        const by = Number((Math.round((-down * perPixel) / precision) * precision).toPrecision(12));
        return changeKeys(keys, (key, { owner, name }) =>
          owner.id === track.owner.id && name === track.name
            ? { ...key, value: offsetValue(kind, key.value, point.part, by) }
            : key,
        );
      });
    else if (handle) dragHandle(press, handle);
    else
      pressBackground(session, press, box, ([left, top, right, bottom]) => {
        const isIn = ([keyX, keyY]: Vector): boolean => keyX >= left && keyX <= right && keyY >= top && keyY <= bottom;
        return track.keys.filter((key) => parts.some((part) => isIn(keyPosition(key, part)))).map(({ id }) => id);
      });
  };
  const onDblClick = (event: MouseEvent): void =>
    addKeyAt(session, track, createSnapper(session, axis, new Set())(axis.timeAt(pointerPosition(event)[0]), event));
  return (
    <div class="curve" ref={frame}>
      <Canvas2d role="img" aria-label={`The curve of ${track.name}`} {...{ draw, onPointerDown, onDblClick }} />
      {parts.length === 0 && (
        <p class="empty">{track.name} is not a number, so it has no curve. Its keys still have eases.</p>
      )}
    </div>
  );
}
