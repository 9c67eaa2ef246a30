import { useComputed } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { picturesOf } from "../../scene/layers.ts";
import type { Scene } from "../../scene/parameters.ts";
import { thumbnailOf } from "../../thumbnails/thumbnails.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { Button } from "../../ui/widgets.tsx";
import type { Owner } from "../document/owners.ts";
import { moveLayer } from "../edits/layers.ts";
import { setField } from "../edits/values.ts";
import type { Session } from "../session.ts";
import { Canvas2d, px } from "../widgets/canvas.tsx";
import { drag } from "../widgets/drag.ts";
import { layerOf, opacityOfLayer, pictureOfLayer } from "./stack.ts";

const ROW_HEIGHT = 34;
const THUMBNAIL = { width: 50, height: 28 };
/** A thumbnail is drawn again only after this long without a change, so that it does not slow a drag or playback. */
const DEBOUNCE_MILLISECONDS = 300;

type Props = { session: Session; owner: Owner };

/** A layer's own picture at the playhead, or for any other owner the picture under the layers. */
function Thumbnail({ session, owner }: Props): JSX.Element {
  const [image, setImage] = useState<ImageBitmap>();
  const { timeline } = session.editor;
  useEffect(() => {
    let timer: number | undefined;
    let isMounted = true;
    const pictureAt = (time: number): Scene => {
      const scene = { ...sceneAt(timeline, time), ...session.unkeyed.peek(), fade: 0 };
      return owner.kind === "layer" ? pictureOfLayer(timeline, time, scene, owner) : (picturesOf(scene)[0] ?? scene);
    };
    const redraw = async (): Promise<void> => {
      const size = { width: 3 * THUMBNAIL.width, height: 3 * THUMBNAIL.height };
      const drawn = await thumbnailOf(pictureAt(session.time.peek()), size, session.editor.show.peek().titleAssets);
      if (isMounted && drawn) setImage(drawn);
    };
    const redrawSoon = (): void => {
      clearTimeout(timer);
      timer = window.setTimeout(redraw, DEBOUNCE_MILLISECONDS);
    };
    const unsubscribers = [session.time, session.unkeyed].map((each) => each.subscribe(redrawSoon));
    // Playback never leaves the playhead at rest.
    if (session.isPlaying.peek()) void redraw();
    return () => {
      isMounted = false;
      clearTimeout(timer);
      for (const unsubscribe of unsubscribers) unsubscribe();
    };
  }, [session, timeline, owner]);
  const draw = (context: CanvasRenderingContext2D): void => {
    context.imageSmoothingQuality = "high";
    if (image) context.drawImage(image, 0, 0, THUMBNAIL.width, THUMBNAIL.height);
  };
  return <Canvas2d style={{ width: px(THUMBNAIL.width), height: px(THUMBNAIL.height) }} draw={draw} />;
}

/** A layer's blend mode, its opacity at the playhead and its mask. */
function Summary({ session, owner }: Props): JSX.Element {
  const { timeline } = session.editor;
  const { blend = "normal", mask, drivers } = layerOf(timeline, owner) ?? {};
  const isKeyed = owner.written.tracks?.opacity !== undefined;
  const percent = Math.round(100 * opacityOfLayer(timeline, isKeyed ? session.time.value : 0, owner));
  const isShared = owner.parent?.kind === "timeline" && session.owners.value.shots.length > 0;
  const parts = [blend, drivers?.opacity ? "driven" : `${percent}%`, mask, isShared && "all shots"];
  return <small>{parts.filter(Boolean).join(" · ")}</small>;
}

interface RowProps extends Props {
  readonly label: string;
  readonly isHidden?: boolean;
  /** The button at the row's start. */
  readonly eye?: JSX.Element;
  /** The second line of text. */
  readonly children: ComponentChildren;
  onPress?(press: PointerEvent): void;
}

function Row({ session, owner, label, isHidden, eye, children, onPress }: RowProps): JSX.Element {
  const { soloId } = session;
  const isLayer = owner.kind === "layer";
  const isSelected = useComputed(() => session.layer.value?.id).value === (isLayer ? owner.id : undefined);
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isSelected && isLayer) row.current?.scrollIntoView({ block: "nearest" });
  }, [isSelected, isLayer]);
  const isSolo = soloId.value === owner.id;
  const select = (): void => session.selectBlock(isLayer ? owner.id : undefined);
  return (
    <li
      ref={row}
      style={{ height: px(ROW_HEIGHT) }}
      data-selected={isSelected}
      data-dimmed={session.solo.value ? !isSolo : isHidden}
    >
      {eye ?? <span />}
      <button
        type="button"
        class="layer"
        aria-label={label}
        aria-pressed={isSelected}
        onClick={select}
        onPointerDown={onPress}
      >
        <Thumbnail {...{ session, owner }} />
        <span>
          <b>{label}</b>
          {children}
        </span>
      </button>
      <Button
        label={`Solo ${label}`}
        help="Show only this picture here. The file and exports do not change"
        pressed={isSolo}
        onClick={() => {
          soloId.value = isSolo ? undefined : owner.id;
        }}
      >
        S
      </Button>
    </li>
  );
}

function LayerRow({ session, owner }: Props): JSX.Element {
  const { editor } = session;
  const isHidden = layerOf(editor.timeline, owner)?.hidden ?? false;
  const reorder = (press: PointerEvent): void => {
    const index = Number(owner.path.at(-1));
    session.selectBlock(owner.id);
    drag(press, {
      move: ([, down]) => editor.applyOrReport(moveLayer(owner.id, index - Math.round(down / ROW_HEIGHT)), "reorder"),
      cancel: () => editor.cancelGesture(),
    });
  };
  const eye = (
    <Button
      label={`${isHidden ? "Show" : "Hide"} ${owner.label}`}
      icon={isHidden ? "hidden" : "visible"}
      onClick={() => editor.applyOrReport(setField(owner.id, ["hidden"], isHidden ? undefined : true))}
    />
  );
  return (
    <Row {...{ session, owner, isHidden, eye }} label={owner.label} onPress={reorder}>
      <Summary {...{ session, owner }} />
    </Row>
  );
}

/** The layers at the playhead from the top down, and under them the scene's own picture. */
export function LayerList({ session }: { session: Session }): JSX.Element {
  return (
    <ol class="layer-list" aria-label="Layers, from the top down">
      {session.layers.value.toReversed().map((owner) => (
        <LayerRow key={owner.id} {...{ session, owner }} />
      ))}
      <Row session={session} owner={session.owners.value.timeline} label="Scene">
        <small>the picture under the layers</small>
      </Row>
    </ol>
  );
}
