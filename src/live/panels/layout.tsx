import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatTime } from "../../timeline/model/time.ts";
import { Button, TopBar } from "../../ui/widgets.tsx";
import type { DeskActions } from "../commands.ts";
import type { OutputWindow } from "../output-window.ts";
import type { LiveSession } from "../session.ts";
import { ActionButton } from "./controls.tsx";
import { MidiPanel } from "./midi-panel.tsx";
import { MixerPanel, Pads } from "./mixer.tsx";
import { usePolling } from "./polling.ts";
import { AudioPanel, OutputPanel, TempoPanel } from "./sidebar.tsx";

interface Props {
  readonly session: LiveSession;
  readonly actions: DeskActions;
  readonly name: string;
  readonly isDirty: { readonly value: boolean };
  readonly output: OutputWindow;
  /** The page's parameter panel, which the layout borrows while it is mounted. */
  readonly parameters: HTMLElement;
}

/** The width of the preview's copy in pixels, and the shortest interval between two copies. */
const PREVIEW = { width: 640, milliseconds: 60 };

function Header({ session, actions, name, isDirty, output }: Props): JSX.Element {
  usePolling();
  const { player } = session;
  const { takes } = session.live;
  return (
    <TopBar name={name} isDirty={isDirty.value}>
      <Button label="Save" help="Save the set (Ctrl+S)" onClick={actions.save} />
      <Button label="Add timelines" help="Or drop them on the page" onClick={actions.addFiles} />
      <span class="gap preparing" role="status">
        {player.pendingWarmUps > 0 && `Preparing shaders: ${player.pendingWarmUps} to go`}
      </span>
      {takes.latest.value && !takes.isRecording && (
        <Button
          label="Open the take"
          help="End the performance, and open the last take in the studio"
          onClick={actions.openTake}
        />
      )}
      <ActionButton session={session} target="take" label="Take" help="Record the performance as a timeline (K)">
        ● {takes.isRecording ? formatTime(takes.time ?? 0) : "Take"}
      </ActionButton>
      <hr />
      <Button label="Keys" help="All the keys (?)" icon="help" onClick={actions.help} />
      <Button label="Player" help="End the performance" onClick={actions.close} />
      <Button
        label="Output window"
        help="The picture alone, for a second screen (O)"
        primary={!output.isOpen.value}
        onClick={actions.openOutput}
      />
    </TopBar>
  );
}

/** Shows the player's own canvas, or a copy of its picture while the canvas is in the output window. */
function Preview({ session: { player }, output }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const copy = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (frame.current) player.moveTo(frame.current);
    let copiedAt = 0;
    // The copy is made in the task that drew the frame, after which a WebGL canvas may be blank.
    return player.on("frame", () => {
      const { canvas } = player;
      const to = copy.current;
      if (!to || to.hidden || document.hidden || performance.now() < copiedAt + PREVIEW.milliseconds) return;
      const height = Math.round((PREVIEW.width * player.size.height) / player.size.width);
      if (to.height !== height) to.height = height;
      to.getContext("2d")?.drawImage(canvas, 0, 0, PREVIEW.width, height);
      copiedAt = performance.now();
    });
  }, [player, frame, copy]);
  return (
    <main class="screen" aria-label="Preview">
      <div ref={frame} />
      <canvas ref={copy} width={PREVIEW.width} hidden={!output.isOpen.value} />
    </main>
  );
}

function HeldParameters({ session }: Props): JSX.Element {
  usePolling();
  const names = Object.keys(session.player.held);
  return (
    <div class="row">
      <span class="name">{names.length > 0 ? `Held: ${names.join(", ")}` : "Parameters, for both decks"}</span>
      <ActionButton
        session={session}
        target="release"
        label="Release"
        help="Give them back to the timelines (Backspace)"
      />
    </div>
  );
}

export function Layout(props: Props): JSX.Element {
  const { session, parameters } = props;
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const wasHidden = parameters.hidden;
    container.current?.append(Object.assign(parameters, { hidden: false }));
    return () => document.body.append(Object.assign(parameters, { hidden: wasHidden }));
  }, [parameters]);
  // During MIDI learn, a press selects a control for mapping and does not operate it.
  const pick = (event: Event): void => {
    const target = (event.target as Element).closest<HTMLElement>("[data-target]")?.dataset.target;
    if (!target || !session.midi.isLearning.peek()) return;
    event.preventDefault();
    event.stopPropagation();
    session.midi.learn(target);
  };
  return (
    <div
      class={`workspace live ${session.midi.isLearning.value ? "learning" : ""}`}
      onMouseDownCapture={pick}
      onClickCapture={pick}
      onChange={({ target }) => target instanceof HTMLSelectElement && target.blur()}
    >
      <Header {...props} />
      <aside class="sidebar" aria-label="Tempo, sound, output and MIDI">
        <TempoPanel session={session} />
        <AudioPanel session={session} />
        <OutputPanel session={session} />
        <MidiPanel session={session} />
      </aside>
      <Preview {...props} />
      <div class="knobs">
        <HeldParameters {...props} />
        <div ref={container} />
      </div>
      <MixerPanel session={session} />
      <Pads session={session} />
    </div>
  );
}
