import { signal, useComputed, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { lastAtOrBefore } from "../../base/lists.ts";
import type { ExactPoint } from "../../math/exact.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import { mix } from "../../math/scalar.ts";
import { attachGestures } from "../../player/gestures.ts";
import { toPoint } from "../../scene/plotted-values.ts";
import { shotSceneAt } from "../../timeline/evaluate/scene-at.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import { mapScopes } from "../../timeline/model/timeline.ts";
import { Button } from "../../ui/widgets.tsx";
import { type Camera, offsetOf, pointAt, roundedPoint, zoomAbout } from "../../values/camera.ts";
import { type TimedKey, trackOf } from "../document/owners.ts";
import { changeKeys } from "../edits/keys.ts";
import { chooseC, enterValues } from "../keying.ts";
import type { Session } from "../session.ts";
import { useSize } from "../widgets/canvas.tsx";
import { drag, pointerPosition } from "../widgets/drag.ts";
import { dragEdit } from "../widgets/drag-edit.ts";
import { formulaValues, holdIfChanged, sideView } from "./side-view.ts";

const WHOLE_SET: Camera = { center: [-0.55, 0], zoom: 1.45, rotation: 0, flip: false };
const PATH_POINTS = 160;
/** The map shows the page of keys at the playhead, and one page before and after it. */
const KEYS_PER_PAGE = 40;
const ARROWS: Readonly<Record<string, Vector>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const camera = signal(WHOLE_SET);
const mapView = sideView("The map of c", {
  mode: "mandelbrot",
  palette: "steel",
  paletteOffset: 0.08,
  interior: "#000",
});
let hasGestures = false;

function mountMap(frame: HTMLElement): void {
  const { canvas } = mapView();
  frame.prepend(canvas);
  if (hasGestures) return;
  hasGestures = true;
  attachGestures(canvas, () => ({
    scene: camera.peek(),
    hold: (values) => {
      camera.value = { ...camera.peek(), ...values };
    },
  }));
}

type Props = { session: Session; size: Size };

const toPixels = ({ width, height }: Size, point: ExactPoint): Vector => {
  const [x, y] = offsetOf(camera.value, { width, height }, point);
  // A browser cannot draw an SVG point that is very far outside, so such a point is pulled in.
  const scale = Math.min(1e5 / Math.hypot(x, y), 1) || 0;
  return [width / 2 + (x * scale || 0), height / 2 + (y * scale || 0)];
};
const toPlane = (size: Size, [x, y]: Vector): ExactPoint =>
  roundedPoint(camera.peek(), size, pointAt(camera.peek(), size, [x - size.width / 2, y - size.height / 2]));

/** The path that c takes during the shot at the playhead. */
function Path({ session, size }: Props): JSX.Element {
  const { timeline } = session.editor;
  const { start, end } = session.shot.value ?? {
    start: 0,
    end: session.owners.value.shots[0]?.start ?? timeline.duration,
  };
  const points = useMemo(() => {
    if (!allScopes(timeline).some(({ tracks, drivers }) => tracks.c ?? drivers.c)) return [];
    const onlyC = mapScopes(timeline, (scope) => ({
      ...scope,
      tracks: { c: scope.tracks.c },
      drivers: { c: scope.drivers.c },
    }));
    return Array.from(
      { length: PATH_POINTS + 1 },
      (_, index) => shotSceneAt(onlyC, mix(start, end - 1e-6, index / PATH_POINTS)).c,
    );
  }, [timeline, start, end]);
  return <polyline points={points.map((point) => toPixels(size, point)).join(" ")} />;
}

function Keys({ session, size }: Props): JSX.Element {
  const track = trackOf(session.ownerFor("c"), "c");
  const page = useComputed(() =>
    Math.floor(
      lastAtOrBefore(trackOf(session.ownerFor("c"), "c").keys, session.time.value, ({ time }) => time) / KEYS_PER_PAGE,
    ),
  ).value;
  const marker = (key: TimedKey): JSX.Element => {
    const [x, y] = toPixels(size, toPoint(key.written.value));
    const onPointerDown = (press: PointerEvent): void => {
      // The playhead goes to the key, so that the picture shows the Julia set that the drag changes.
      session.player.pause();
      session.seek(key.time);
      session.select([key.id], track);
      dragEdit(press, session.editor, ([right, down]) =>
        changeKeys(new Set([key.id]), (written) => ({ ...written, value: toPlane(size, [x + right, y + down]) })),
      );
    };
    return (
      <path
        key={key.id}
        class={`c-key ${session.selection.value.has(key.id) ? "selected" : ""}`}
        d={`M${x} ${y - 5}l5 5-5 5-5-5z`}
        onPointerDown={onPointerDown}
      />
    );
  };
  return <g>{track.keys.slice(Math.max(page - 1, 0) * KEYS_PER_PAGE, (page + 2) * KEYS_PER_PAGE).map(marker)}</g>;
}

/** The ring at the present value of c, which can be dragged. */
function CurrentC({ session, size }: Props): JSX.Element {
  const [x, y] = toPixels(size, session.scene.value.c);
  const onPointerDown = (press: PointerEvent): void =>
    drag(press, {
      move: ([right, down]) => void enterValues(session, { c: toPlane(size, [x + right, y + down]) }, { gesture: "c" }),
      cancel: () => session.editor.cancelGesture(),
    });
  return <circle class="c-now" cx={x} cy={y} r={8} onPointerDown={onPointerDown} />;
}

/** The parameter plane of the scene's formula, with c, its keys and its path drawn over it. */
export function CMap({ session }: { session: Session }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const pressedAt = useRef<Vector>([0, 0]);
  useLayoutEffect(() => mountMap(frame.current as HTMLElement), []);
  useSignalEffect(() => holdIfChanged(mapView(), { ...formulaValues(session.scene.value), ...camera.value }));
  const isJulia = useComputed(() => session.scene.value.mode === "julia").value;

  const onClick = (event: MouseEvent): void => {
    const [x, y] = pointerPosition(event);
    const isClick = Math.hypot(x - pressedAt.current[0], y - pressedAt.current[1]) < 4;
    if (isClick && event.target instanceof HTMLCanvasElement) chooseC(session, toPlane(size, [x, y]));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    const [x, y] = toPixels(size, session.scene.peek().c);
    const stride = event.shiftKey ? 8 : 1;
    if (arrow) chooseC(session, toPlane(size, [x + arrow[0] * stride, y + arrow[1] * stride]));
    else if (factor)
      camera.value = {
        ...camera.peek(),
        ...zoomAbout(camera.peek(), size, [x - size.width / 2, y - size.height / 2], factor),
      };
    if (arrow || factor) event.preventDefault();
  };
  return (
    <section class="c-map">
      <header>
        <h2>Map of c</h2>
        <Button
          label="Find c"
          help="Centre the map on c"
          onClick={() => {
            camera.value = { ...camera.peek(), center: session.scene.peek().c };
          }}
        />
        <Button
          label="Whole"
          help="Show the whole set"
          onClick={() => {
            camera.value = WHOLE_SET;
          }}
        />
      </header>
      <div
        ref={frame}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the map takes the arrow keys
        tabIndex={0}
        aria-label="Map of c. The arrows move c, and + and − zoom"
        title="Click or drag the ring to choose c. Drag to pan, and wheel to zoom"
        onPointerDown={(event) => {
          pressedAt.current = pointerPosition(event);
        }}
        onPointerMove={(event) => {
          session.hovered.value = isJulia || event.buttons ? undefined : toPlane(size, pointerPosition(event));
        }}
        onPointerLeave={() => {
          session.hovered.value = undefined;
        }}
        {...{ onClick, onKeyDown }}
      >
        <svg aria-hidden="true">
          {isJulia && (
            <>
              <Path {...{ session, size }} />
              <CurrentC {...{ session, size }} />
              <Keys {...{ session, size }} />
            </>
          )}
        </svg>
      </div>
    </section>
  );
}
