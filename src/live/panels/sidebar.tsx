import type { JSX } from "preact";
import { SIGNALS } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import { modulo } from "../../math/scalar.ts";
import { SIZE_PRESETS } from "../../recording/form.ts";
import { BPM_RANGE, QUANTIZE_MODES } from "../../timeline/format/set.ts";
import { Button, Choice, Field, Labelled } from "../../ui/widgets.tsx";
import { BEATS_PER_BAR } from "../metronome.ts";
import type { LivePerformance } from "../performance.ts";
import { ActionButton, pulse, Section } from "./controls.tsx";

type Props = { gig: LivePerformance };

const SOURCES = { hand: "Tap", midi: "MIDI clock", sound: "Sound input" } as const;

export function TempoPanel({ gig }: Props): JSX.Element {
  const [{ metronome }] = [gig.mixer, pulse.value];
  const beat = Math.floor(modulo(metronome.beatAt(gig.now), BEATS_PER_BAR));
  const enter = (text: string): undefined => {
    const bpm = Number(text);
    if (!(bpm >= BPM_RANGE[0] && bpm <= BPM_RANGE[1]))
      throw new Failure(`Give a tempo from ${BPM_RANGE.join(" to ")}.`);
    metronome.follow("hand");
    metronome.setBpm(bpm, gig.now);
    gig.changeSet({ bpm });
  };
  const follow = (label: string): void => {
    metronome.follow(label === SOURCES.midi ? "midi" : label === SOURCES.sound ? "sound" : "hand");
    if (label === SOURCES.midi) gig.notices.attempt(() => gig.midi.connect());
    if (label === SOURCES.sound && gig.audioInput.deviceId.peek() === undefined)
      gig.notices.attempt(() => gig.audioInput.open());
  };
  return (
    <Section title="Tempo">
      <div class="row">
        <span class="bpm" data-target="bpm">
          <Field label="Beats a minute" value={metronome.bpm.toFixed(1)} enter={enter} />
        </span>
        <span class="beats">
          {[0, 1, 2, 3].map((each) => (
            <i key={each} class={each === beat ? "lit" : ""} />
          ))}
        </span>
        <ActionButton gig={gig} target="tap" label="Tap" help="Tap the tempo (T)" />
      </div>
      <div class="row even">
        <ActionButton gig={gig} target="halve" label="Halve">
          ÷2
        </ActionButton>
        <ActionButton gig={gig} target="double" label="Double">
          ×2
        </ActionButton>
        <ActionButton gig={gig} target="nudge/back" label="Nudge back">
          ‹
        </ActionButton>
        <ActionButton gig={gig} target="nudge/on" label="Nudge on">
          ›
        </ActionButton>
        <ActionButton gig={gig} target="resync" label="Resync" help="This is the first beat of a bar (S)" />
      </div>
      <Labelled label="Follow">
        <Choice label="Follow" value={SOURCES[metronome.source]} options={Object.values(SOURCES)} choose={follow} />
      </Labelled>
      <Labelled label="Launch on">
        <Choice
          label="Launch on"
          value={gig.set.value.quantize ?? "now"}
          options={QUANTIZE_MODES}
          choose={(chosen) => gig.changeSet({ quantize: QUANTIZE_MODES.find((each) => each === chosen) })}
        />
      </Labelled>
    </Section>
  );
}

export function AudioPanel({ gig: { audioInput, notices } }: Props): JSX.Element {
  const [id, devices, { signals }] = [audioInput.deviceId.value, audioInput.devices.value, audioInput, pulse.value];
  const isOn = id !== undefined;
  return (
    <Section title="Sound">
      <div class="row">
        <Button
          label="Listen"
          help="Feed a microphone or a line input to bass, mid, treble, level and hit"
          pressed={isOn}
          onClick={() => (isOn ? audioInput.close() : notices.attempt(() => audioInput.open()))}
        />
        {isOn && (
          <select
            aria-label="Input"
            value={id}
            onChange={({ currentTarget }) => notices.attempt(() => audioInput.open(currentTarget.value))}
          >
            {devices.map(({ deviceId, label }) => (
              <option key={deviceId} value={deviceId}>
                {label || "Input"}
              </option>
            ))}
          </select>
        )}
        {isOn && (
          <small title="The automatic gain">{(-20 * Math.log10(audioInput.listener.fullScale)).toFixed(0)} dB</small>
        )}
      </div>
      <div class="meters">
        {SIGNALS.map((name) => (
          <label key={name}>
            <meter value={signals[name] ?? 0} />
            {name}
          </label>
        ))}
      </div>
    </Section>
  );
}

const WINDOW_SIZE = "The window's";
const NO_CAP = "No cap";
const SIZES = { "540p": [960, 540], "720p": [1280, 720], ...SIZE_PRESETS } as Record<string, readonly [number, number]>;

export function OutputPanel({ gig }: Props): JSX.Element {
  const { size, fps } = gig.set.value;
  const named = size
    ? (Object.keys(SIZES).find((name) => SIZES[name]?.join() === size.join()) ?? size.join(" × "))
    : WINDOW_SIZE;
  return (
    <Section title="Output">
      <Labelled label="Size">
        <Choice
          label="Output size"
          value={named}
          options={[WINDOW_SIZE, ...Object.keys(SIZES)]}
          choose={(name) => gig.changeSet({ size: SIZES[name] && [...SIZES[name]] })}
        />
      </Labelled>
      <Labelled label="Frame rate">
        <Choice
          label="Frame cap"
          value={String(fps ?? NO_CAP)}
          options={[NO_CAP, "60", "50", "30", "25"]}
          choose={(rate) => gig.changeSet({ fps: Number(rate) || undefined })}
        />
      </Labelled>
      <div class="row">
        <ActionButton
          gig={gig}
          target="limiter"
          label="Flash limiter"
          help="Dims the picture while it flashes too fast. An aid, not a certificate"
        />
      </div>
    </Section>
  );
}
