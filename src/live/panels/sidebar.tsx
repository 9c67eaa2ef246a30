import type { JSX } from "preact";
import { SIGNALS } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { modulo } from "../../math/scalar.ts";
import { BPM_RANGE, QUANTIZE_MODES } from "../../timeline/format/set.ts";
import { presetNameOf, SIZE_PRESETS } from "../../ui/size-presets.ts";
import { Button, Choice, Field, Labelled } from "../../ui/widgets.tsx";
import { BEATS_PER_BAR } from "../metronome.ts";
import type { LiveSession } from "../session.ts";
import { ActionButton, Section } from "./controls.tsx";
import { usePolling } from "./polling.ts";

type Props = { session: LiveSession };

const SOURCES = { manual: "Tap", midi: "MIDI clock", audio: "Sound input" } as const;

export function TempoPanel({ session }: Props): JSX.Element {
  usePolling();
  const { live } = session;
  const { metronome } = live.mixer;
  const beat = Math.floor(modulo(metronome.beatAt(live.now), BEATS_PER_BAR));
  const enter = (text: string): undefined => {
    const bpm = Number(text);
    if (!(bpm >= BPM_RANGE[0] && bpm <= BPM_RANGE[1]))
      throw new Failure(`Give a tempo from ${BPM_RANGE.join(" to ")}.`);
    metronome.follow("manual");
    metronome.setBpm(bpm, live.now);
    live.changeSet({ bpm });
  };
  const follow = (label: string): void => {
    const source = keysOf(SOURCES).find((name) => SOURCES[name] === label) ?? "manual";
    metronome.follow(source);
    if (source === "midi") session.connectMidi();
    if (source === "audio" && !live.audioInput.isOn) session.notices.attempt(() => live.audioInput.open());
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
        <ActionButton session={session} target="tap" label="Tap" help="Tap the tempo (T)" />
      </div>
      <div class="row even">
        <ActionButton session={session} target="halve" label="Halve">
          ÷2
        </ActionButton>
        <ActionButton session={session} target="double" label="Double">
          ×2
        </ActionButton>
        <ActionButton session={session} target="nudge/back" label="Nudge back">
          ‹
        </ActionButton>
        <ActionButton session={session} target="nudge/on" label="Nudge on">
          ›
        </ActionButton>
        <ActionButton session={session} target="resync" label="Resync" help="This is the first beat of a bar (S)" />
      </div>
      <Labelled label="Follow">
        <Choice label="Follow" value={SOURCES[metronome.source]} options={Object.values(SOURCES)} choose={follow} />
      </Labelled>
      <Labelled label="Launch on">
        <Choice
          label="Launch on"
          value={live.set.value.quantize ?? "now"}
          options={QUANTIZE_MODES}
          choose={(chosen) => live.changeSet({ quantize: QUANTIZE_MODES.find((each) => each === chosen) })}
        />
      </Labelled>
    </Section>
  );
}

export function AudioPanel({ session: { live, notices } }: Props): JSX.Element {
  usePolling();
  const { audioInput } = live;
  const { signals } = audioInput;
  const id = audioInput.deviceId.value;
  const devices = audioInput.devices.value;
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
          <small title="The automatic gain">{(-20 * Math.log10(audioInput.analyser.fullScale)).toFixed(0)} dB</small>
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

export function OutputPanel({ session }: Props): JSX.Element {
  const { live } = session;
  const { size, fps } = live.set.value;
  const sizeName = size ? (presetNameOf(size, SIZES) ?? size.join(" × ")) : WINDOW_SIZE;
  return (
    <Section title="Output">
      <Labelled label="Size">
        <Choice
          label="Output size"
          value={sizeName}
          options={[WINDOW_SIZE, ...Object.keys(SIZES)]}
          choose={(name) => live.changeSet({ size: SIZES[name] && [...SIZES[name]] })}
        />
      </Labelled>
      <Labelled label="Frame rate">
        <Choice
          label="Frame cap"
          value={String(fps ?? NO_CAP)}
          options={[NO_CAP, "60", "50", "30", "25"]}
          choose={(rate) => live.changeSet({ fps: Number(rate) || undefined })}
        />
      </Labelled>
      <div class="row">
        <ActionButton
          session={session}
          target="limiter"
          label="Flash limiter"
          help="Dims the picture while it flashes too fast. An aid, not a certificate"
        />
      </div>
    </Section>
  );
}
