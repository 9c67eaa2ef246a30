import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { clamp } from "../../math/scalar.ts";
import { Button, TopBar } from "../../ui/widgets.tsx";
import type { Host } from "../commands.ts";
import { Inspector } from "../inspector/inspector.tsx";
import { pickMusic } from "../inspector/settings.tsx";
import type { Session } from "../session.ts";
import { TimelinePanel } from "../timeline-panel/timeline-panel.tsx";
import { drag } from "../widgets/drag.ts";
import { CMap } from "./c-map.tsx";
import { PaletteEditor } from "./palette-editor.tsx";
import { Viewport } from "./viewport.tsx";

type Props = { session: Session; host: Host };

/** The timeline panel's share of the window's height. */
const timelinePanelShare = signal(0.41);

function Header({ session, host }: Props): JSX.Element {
  const { editor, saveController } = session;
  const { past, future } = editor.history.value;
  return (
    <TopBar name={editor.show.value.name} isDirty={saveController.isDirty.value}>
      <Button label="New" onClick={host.startNew} />
      <Button label="Open" help="Open a timeline, with the files that it names (Ctrl+O)" onClick={host.openFile} />
      <Button label="Save" help="Save (Ctrl+S)" onClick={() => session.save()} />
      <hr />
      <Button
        label="Undo"
        help="Undo (Ctrl+Z)"
        icon="undo"
        disabled={past.length === 0}
        onClick={() => editor.undo()}
      />
      <Button
        label="Redo"
        help="Redo (Ctrl+Y)"
        icon="redo"
        disabled={future.length === 0}
        onClick={() => editor.redo()}
      />
      <hr />
      <Button
        label={editor.timeline.audio ? "Change music" : "Add music"}
        help="Or drop a sound file on the page"
        onClick={() => pickMusic(session)}
      />
      <Button
        label="Endless zoom"
        help="Make a loop that zooms for ever at the middle of the picture, or with Z at the pointer"
        onClick={host.findLoop}
      />
      <span class="gap" />
      <Button label="Keys" help="All the keys (?)" icon="help" onClick={host.help} />
      <Button label="Copy link" help="A link that holds the whole timeline" onClick={host.copyLink} />
      <Button label="Player" help="Back to the picture alone (E)" onClick={host.close} />
      <Button label="Export" help="Export a clip (R)" primary onClick={host.export} />
    </TopBar>
  );
}

function Divider(): JSX.Element {
  const share = timelinePanelShare.value;
  const resize = (by: number): void => {
    timelinePanelShare.value = clamp(share + by, 0.25, 0.7);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowUp: 0.03, ArrowDown: -0.03 }[event.key];
    if (!by) return;
    resize(by);
    event.preventDefault();
  };
  return (
    <hr
      class="divider"
      tabIndex={0}
      aria-label="Height of the timeline"
      aria-valuenow={Math.round(100 * share)}
      onKeyDown={onKeyDown}
      onPointerDown={(press) => drag(press, { move: ([, down]) => resize(-down / innerHeight) })}
    />
  );
}

export function Layout({ session, host }: Props): JSX.Element {
  return (
    <div class="workspace studio" style={{ "--timeline-height": `${100 * timelinePanelShare.value}vh` }}>
      <Header {...{ session, host }} />
      <aside class="left" aria-label="Map and palette">
        <CMap session={session} />
        <PaletteEditor session={session} />
      </aside>
      <Viewport session={session} />
      <Inspector session={session} />
      <Divider />
      <TimelinePanel session={session} />
    </div>
  );
}
