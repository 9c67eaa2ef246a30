import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatTime } from "../../timeline/model/time.ts";
import { Button } from "../../ui/widgets.tsx";
import type { Host } from "../commands.ts";
import type { OutputWindow } from "../output-window.ts";
import type { LivePerformance } from "../performance.ts";
import { ActionButton, pulse } from "./controls.tsx";
import { MidiPanel } from "./midi-panel.tsx";
import { MixerPanel, Pads } from "./mixer.tsx";
import { AudioPanel, OutputPanel, TempoPanel } from "./sidebar.tsx";

interface Props {
  readonly gig: LivePerformance;
  readonly host: Host;
  readonly name: string;
  readonly isDirty: { readonly value: boolean };
  readonly output: OutputWindow;
  /** The page's own panel of parameters. */
  readonly parameters: HTMLElement;
}

const PREVIEW = { width: 640, milliseconds: 60 };

function TopBar({ gig, host, name, isDirty, output }: Props): JSX.Element {
  const [{ takes, player }] = [gig, pulse.value];
  return (
    <header class="top-bar">
      <h1>{name}</h1>
      <span class="state" role="status">
        {isDirty.value ? "edited" : ""}
      </span>
      <Button label="Save" help="Save the set (Ctrl+S)" onClick={host.save} />
      <Button label="Add timelines" help="Or drop them on the page" onClick={host.addFiles} />
      <span class="gap preparing" role="status">
        {player.pendingWarmUps > 0 && `Preparing shaders: ${player.pendingWarmUps} to go`}
      </span>
      {takes.latest.value && !takes.isRecording && (
        <Button
          label="Open the take"
          help="End the gig, and open the last take in the studio"
          onClick={host.openTake}
        />
      )}
      <ActionButton gig={gig} target="take" label="Take" help="Record the performance as a timeline (K)">
        ● {takes.isRecording ? formatTime(takes.time ?? 0) : "Take"}
      </ActionButton>
      <hr />
      <Button label="Keys" help="All the keys (?)" icon="help" onClick={host.help} />
      <Button label="Player" help="End the gig" onClick={host.close} />
      <Button
        label="Output window"
        help="The picture alone, for a second screen (O)"
        primary={!output.isOpen.value}
        onClick={host.openOutput}
      />
    </header>
  );
}

/** The player's own canvas; or while that is in the output window, a copy of it. */
function Preview({ gig: { player }, output }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const copy = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (frame.current) player.moveTo(frame.current);
    let copiedAt = 0;
    // In the task that drew it, after which a WebGL canvas may be blank.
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

function HeldParameters({ gig }: Props): JSX.Element {
  const [names] = [Object.keys(gig.player.held), pulse.value];
  return (
    <div class="row">
      <span class="name">{names.length > 0 ? `Held: ${names.join(", ")}` : "Parameters, for both decks"}</span>
      <ActionButton gig={gig} target="release" label="Release" help="Give them back to the timelines (Backspace)" />
    </div>
  );
}

export function Layout(props: Props): JSX.Element {
  const { gig, parameters } = props;
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const wasHidden = parameters.hidden;
    container.current?.append(Object.assign(parameters, { hidden: false }));
    return () => document.body.append(Object.assign(parameters, { hidden: wasHidden }));
  }, [parameters]);
  // While learning, a press picks a control and does not work it.
  const pick = (event: Event): void => {
    const target = (event.target as Element).closest<HTMLElement>("[data-target]")?.dataset.target;
    if (!target || !gig.midi.isLearning.peek()) return;
    event.preventDefault();
    event.stopPropagation();
    gig.midi.learn(target);
  };
  return (
    <div
      class={`workspace live ${gig.midi.isLearning.value ? "learning" : ""}`}
      onMouseDownCapture={pick}
      onClickCapture={pick}
      onChange={({ target }) => target instanceof HTMLSelectElement && target.blur()}
    >
      <TopBar {...props} />
      <aside class="sidebar" aria-label="Tempo, sound, output and MIDI">
        <TempoPanel gig={gig} />
        <AudioPanel gig={gig} />
        <OutputPanel gig={gig} />
        <MidiPanel gig={gig} />
      </aside>
      <Preview {...props} />
      <div class="knobs">
        <HeldParameters {...props} />
        <div ref={container} />
      </div>
      <MixerPanel gig={gig} />
      <Pads gig={gig} />
    </div>
  );
}
