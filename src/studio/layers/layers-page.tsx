import type { JSX } from "preact";
import { keysOf } from "../../base/lists.ts";
import { BLEND_MODES, MASKS, picturesOf } from "../../scene/layers.ts";
import { Button, Choice, Field } from "../../ui/widgets.tsx";
import { NAMED_PALETTES } from "../../values/named-palettes.ts";
import { type DraftMotion, ID, newItem } from "../document/draft.ts";
import type { Owner } from "../document/owners.ts";
import { removeBlock } from "../edits/blocks.ts";
import { addLayer, copyOfLayer, moveLayer } from "../edits/layers.ts";
import { setField } from "../edits/values.ts";
import { ParameterPane } from "../inspector/parameter-pane.tsx";
import type { Session } from "../session.ts";
import { LayerList } from "./layer-list.tsx";
import { layerOf } from "./stack.ts";

const NO_MASK = "no mask";

/** Adds a layer just over the selected one, and selects it. */
function insert(session: Session, parent: Owner, layer: DraftMotion): void {
  const refusal = session.editor.apply(addLayer(parent.id, layer, session.layer.peek()?.id));
  if (refusal) session.notices.hint(refusal);
  else session.selectBlock(layer[ID]);
}

/** Adds a layer that shows at once: the same fractal, in a palette that no picture has yet. */
function addNewLayer(session: Session): void {
  const used = picturesOf(session.scene.peek()).map(({ palette }) => palette);
  const palette = keysOf(NAMED_PALETTES).find((name) => !used.includes(name));
  const parent = (session.editsShot.peek() && session.shot.peek()) || session.owners.peek().timeline;
  insert(session, parent, newItem({ blend: "screen", opacity: 0.6, scene: { palette, paletteOffset: 0.35 } }));
}

function Toolbar({ session }: { session: Session }): JSX.Element {
  const { editor } = session;
  const layer = session.layer.value;
  const index = Number(layer?.path.at(-1));
  const count = layer?.parent?.written.layers?.length ?? 0;
  const move = (by: number): void => layer && editor.applyOrReport(moveLayer(layer.id, index + by));
  return (
    <div class="toolbar">
      <Button label="Add a layer" icon="add" onClick={() => addNewLayer(session)}>
        Add
      </Button>
      <Button
        label="Duplicate the layer"
        icon="copy"
        disabled={!layer}
        onClick={() => layer?.parent && insert(session, layer.parent, copyOfLayer(layer.written))}
      />
      <span class="gap" />
      <Button label="Move the layer up" icon="up" disabled={!layer || index === count - 1} onClick={() => move(1)} />
      <Button label="Move the layer down" icon="down" disabled={!layer || index === 0} onClick={() => move(-1)} />
      <Button
        label="Delete the layer"
        icon="trash"
        disabled={!layer}
        onClick={() => layer && editor.applyOrReport(removeBlock(layer.id))}
      />
    </div>
  );
}

/** The fields of a layer that cannot be keyed. */
function LayerSettings({ session, owner }: { session: Session; owner: Owner }): JSX.Element {
  const { editor } = session;
  const { blend = "normal", mask = NO_MASK } = layerOf(editor.timeline, owner) ?? {};
  const set = (name: string, value: unknown): void => editor.applyOrReport(setField(owner.id, [name], value));
  return (
    <div class="layer-settings">
      <Field
        label="Name of the layer"
        value={String(owner.written.name ?? "")}
        placeholder={owner.label}
        enter={(text) => editor.apply(setField(owner.id, ["name"], text.trim() || undefined))}
      />
      <Choice label="Blend mode" options={BLEND_MODES} value={blend} choose={(chosen) => set("blend", chosen)} />
      <Choice
        label="Mask"
        options={[NO_MASK, ...MASKS]}
        value={mask}
        choose={(chosen) => set("mask", chosen === NO_MASK ? undefined : chosen)}
      />
    </div>
  );
}

/** The inspector's page for layers: their list, and the settings and parameters of the selected one. */
export function LayersPage({ session }: { session: Session }): JSX.Element {
  const layer = session.layer.value;
  return (
    <>
      <Toolbar session={session} />
      <LayerList session={session} />
      {layer ? (
        <div class="layer-details" key={layer.id}>
          <LayerSettings session={session} owner={layer} />
          <ParameterPane session={session} ownerId={layer.id} />
        </div>
      ) : (
        <p class="layer-help">
          A layer is one more picture, blended over the scene. It follows the picture below in all that you do not
          change, so one camera moves them all.
        </p>
      )}
    </>
  );
}
