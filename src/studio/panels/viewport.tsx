import { useComputed, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { GestureTarget } from "../../player/gestures.ts";
import { pixelPoint } from "../../scene/placement.ts";
import { Button } from "../../ui/widgets.tsx";
import { roundedPoint } from "../../values/camera.ts";
import { chooseC, enterValues, keyView } from "../keying.ts";
import type { Session } from "../session.ts";
import { roundZoom } from "../track-values.ts";
import { pointerPosition } from "../widgets/drag.ts";
import { formulaValues, holdIfChanged, sideView } from "./side-view.ts";

const juliaView = sideView("The Julia set of the point under the pointer", { zoom: 1.3, iterations: 300 });

/** Turns gestures on the picture into edits. Their numbers are rounded to the digits that make a visible difference. */
export function gestureTargetOf(session: Session): GestureTarget {
  const scene = session.scene.peek();
  return {
    scene,
    hold({ center = scene.center, zoom, rotation, tilt }) {
      if (rotation !== undefined && tilt !== undefined) {
        const angles = { rotation: Number(rotation.toFixed(2)), tilt: Number(tilt.toFixed(2)) };
        enterValues(session, angles, { gesture: "view", preservesKeys: true });
        return;
      }
      const view = { ...scene, center, zoom: zoom === undefined ? scene.zoom : roundZoom(zoom) };
      const values = { center: roundedPoint(view, session.player.size, center), ...(zoom && { zoom: view.zoom }) };
      enterValues(session, values, { gesture: "view", preservesKeys: true });
    },
  };
}

function JuliaPreview({ session }: { session: Session }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useSignalEffect(() => {
    const c = session.hovered.value;
    const scene = session.scene.peek();
    if (!c) return;
    if (!frame.current?.firstChild) frame.current?.append(juliaView().canvas);
    holdIfChanged(juliaView(), { ...formulaValues(scene), palette: scene.palette, c });
  });
  return <div class="julia-preview" ref={frame} hidden={useComputed(() => !session.hovered.value).value} />;
}

/** The notice that lists the changes which are not keyed yet. */
function Unkeyed({ session }: { session: Session }): JSX.Element | null {
  const names = useComputed(() => Object.keys(session.unkeyed.value).join(", ")).value;
  if (!names) return null;
  return (
    <div class="unkeyed">
      <span role="status">Not keyed yet: {names}</span>
      <Button label="Key here" help="Key these at the playhead (K)" primary onClick={() => keyView(session)} />
      <Button label="Discard" help="Go back to the keys (Esc)" onClick={() => session.overrides.release()} />
    </div>
  );
}

/** The notice that one picture is shown by itself, which is otherwise seen only on the inspector's page for layers. */
function Solo({ session }: { session: Session }): JSX.Element | null {
  const solo = session.solo.value;
  if (!solo) return null;
  const showAll = (): void => {
    session.soloId.value = undefined;
  };
  return (
    <div class="unkeyed solo">
      <span role="status">Solo: {solo.kind === "layer" ? solo.label : "Scene"}</span>
      <Button label="Show all" onClick={showAll} />
    </div>
  );
}

/** Shows the player's own canvas, in the aspect ratio of the output. */
export function Viewport({ session }: { session: Session }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const { canvas } = session.player;
  const aspect = useComputed(() => session.editor.timeline.size.width / session.editor.timeline.size.height).value;
  useLayoutEffect(() => {
    frame.current?.prepend(canvas);
    return () => {
      if (frame.current?.contains(canvas) ?? true) document.body.prepend(canvas);
    };
  }, [canvas]);
  const onPointerMove = (event: PointerEvent): void => {
    const [x, y] = pointerPosition(event);
    const scene = session.player.scene;
    const size = { width: canvas.clientWidth, height: canvas.clientHeight };
    const isPreviewing = scene.mode === "mandelbrot" && !event.buttons;
    session.hovered.value = isPreviewing
      ? pixelPoint(scene, size, [x - size.width / 2, y - size.height / 2])
      : undefined;
  };
  const onDblClick = (): void => {
    const c = session.hovered.peek();
    if (c) chooseC(session, c);
  };
  return (
    <main class="viewport" aria-label="Viewport">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the map of c does the same by keyboard */}
      <div
        class="frame"
        onDblClick={onDblClick}
        ref={frame}
        style={{ "--aspect": aspect }}
        onPointerMove={onPointerMove}
        onPointerLeave={() => {
          session.hovered.value = undefined;
        }}
      />
      <JuliaPreview session={session} />
      <Unkeyed session={session} />
      <Solo session={session} />
    </main>
  );
}
