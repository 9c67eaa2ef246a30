import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { Button } from "../../ui/widgets.tsx";
import { LayersPage } from "../layers/layers-page.tsx";
import type { Session } from "../session.ts";
import { ParameterPane } from "./parameter-pane.tsx";
import { BlockSettings, TimelineSettings } from "./settings.tsx";

/** Chooses whether edits go to the shot at the playhead or to the timeline. */
function ScopeSwitch({ session }: { session: Session }): JSX.Element | null {
  const shot = session.shot.value;
  const { editsShot } = session;
  if (!shot) return null;
  return (
    <div class="scope">
      <span>Edits go to</span>
      <Button
        label={shot.label}
        help="The shot at the playhead"
        pressed={editsShot.value}
        onClick={() => {
          editsShot.value = true;
        }}
      />
      <Button
        label="All shots"
        help="The timeline, which each shot takes from unless it has its own"
        pressed={!editsShot.value}
        onClick={() => {
          editsShot.value = false;
        }}
      />
    </div>
  );
}

/** The panel on the right, with tabs for the scene, its layers, the timeline and the selected block. */
export function Inspector({ session }: { session: Session }): JSX.Element {
  const selectedTab = useSignal<"Scene" | "Layers" | "Timeline" | "block">("Scene");
  useSignalEffect(() => {
    if (session.blockId.value) selectedTab.value = session.block.peek()?.kind === "layer" ? "Layers" : "block";
  });
  const block = session.block.value?.kind === "layer" ? undefined : session.block.value;
  const tab = selectedTab.value === "block" && !block ? "Scene" : selectedTab.value;
  const tabs = {
    Scene: "Scene",
    Layers: "Layers",
    Timeline: "Timeline",
    ...(block && { block: block.kind.replace(/^./, (letter) => letter.toUpperCase()) }),
  };
  return (
    <aside class="inspector" aria-label="Inspector">
      <nav class="tabs">
        {Object.entries(tabs).map(([name, label]) => (
          <Button
            key={name}
            label={label}
            pressed={tab === name}
            onClick={() => {
              // A selected layer would go on taking the palette editor's changes, and the Delete key, out of sight.
              if (name !== "Layers" && session.layer.peek()) session.selectBlock(undefined);
              selectedTab.value = name as typeof tab;
            }}
          />
        ))}
      </nav>
      <div class="page" hidden={tab !== "Scene"}>
        <ScopeSwitch session={session} />
        <ParameterPane session={session} />
      </div>
      {tab === "Layers" && (
        <div class="page layers">
          <ScopeSwitch session={session} />
          <LayersPage session={session} />
        </div>
      )}
      {tab === "Timeline" && (
        <div class="page">
          <TimelineSettings session={session} owner={session.owners.value.timeline} />
        </div>
      )}
      {tab === "block" && block && (
        <div class="page" key={block.id}>
          <BlockSettings session={session} owner={block} />
          {block.kind === "title" && <ParameterPane session={session} ownerId={block.id} />}
        </div>
      )}
    </aside>
  );
}
