import type { JSX } from "preact";
import { Failure } from "../../base/failure.ts";
import { KNOB_MODES, type Mapping } from "../../timeline/format/set.ts";
import { Button, Choice, Field, Labelled } from "../../ui/widgets.tsx";

import type { LiveSession } from "../session.ts";
import { Section } from "./controls.tsx";

const nameOf = ({ type, channel, number }: Mapping): string =>
  `${{ cc: "CC", note: "Note", bend: "Bend" }[type]} ${number ?? ""} · ch ${channel}`;

function parseNumber(text: string, min: number, max: number): number {
  const value = text.trim() === "" ? Number.NaN : Number(text.replace("−", "-"));
  if (value >= min && value <= max) return value;
  throw new Failure(max < 1e9 ? `Give a number from ${min} to ${max}.` : "Give a number.");
}

function MappingSettings({ session, mapping }: { session: LiveSession; mapping: Mapping }): JSX.Element {
  const { live } = session;
  const target = session.target(mapping.target);
  const change = (fields: Partial<Mapping>): undefined =>
    void live.changeSet({ mappings: live.mappings.map((each) => (each === mapping ? { ...each, ...fields } : each)) });
  const [from, to] = mapping.range ?? (target.type === "knob" ? target.range : [0, 1]);
  const isKnob = target.type === "knob" && mapping.type !== "note";
  return (
    <div class="details">
      {isKnob && mapping.type === "cc" && (
        <Labelled label="Knob" help="For an endless knob, the number that it sends for one step back">
          <Choice
            label="Knob"
            value={mapping.mode ?? "absolute"}
            options={KNOB_MODES}
            choose={(mode) => change({ mode: KNOB_MODES.find((each) => each === mode) })}
          />
        </Labelled>
      )}
      {target.type === "knob" && (
        <>
          <Labelled label="Range">
            <Field
              label="From"
              value={String(from)}
              enter={(text) => change({ range: [parseNumber(text, -1e9, 1e9), to] })}
            />
            <Field
              label="To"
              value={String(to)}
              enter={(text) => change({ range: [from, parseNumber(text, -1e9, 1e9)] })}
            />
          </Labelled>
          <Labelled label="Smooth, s">
            <Field
              label="Smoothing"
              value={String(mapping.smoothing ?? 0)}
              enter={(text) => change({ smoothing: parseNumber(text, 0, 10) })}
            />
          </Labelled>
        </>
      )}
      <div class="row">
        {isKnob && (
          <Button
            label="Soft takeover"
            help="The knob does nothing until it passes the value"
            pressed={mapping.takeover ?? false}
            onClick={() => change({ takeover: !mapping.takeover })}
          />
        )}
        {!isKnob && target.type !== "button" && (
          <Button
            label="Momentary"
            help="Only while it is held"
            pressed={mapping.momentary ?? false}
            onClick={() => change({ momentary: !mapping.momentary })}
          />
        )}
        <Button
          label="Unmap"
          onClick={() => live.changeSet({ mappings: live.mappings.filter((each) => each !== mapping) })}
        />
      </div>
    </div>
  );
}

/** MIDI learn, the connected controllers and the set's mappings. */
export function MidiPanel({ session }: { session: LiveSession }): JSX.Element {
  const { midi } = session;
  const devices = midi.devices.value;
  const isLearning = midi.isLearning.value;
  const chosen = midi.selectedTarget.value;
  const { mappings = [] } = session.live.set.value;
  const advice = midi.awaitsControl.value ? `Move a control for ${chosen}.` : "Click a control or a parameter.";
  return (
    <Section title="MIDI">
      <div class="row">
        <Button
          label="Learn"
          help="Map a controller (M)"
          pressed={isLearning}
          onClick={() => session.toggleMidiLearn()}
        />
        <small role="status">{isLearning ? advice : devices && (devices.join(", ") || "No controller")}</small>
      </div>
      {mappings.map((mapping) => (
        <div key={`${mapping.target} ${nameOf(mapping)}`}>
          <button
            type="button"
            class="mapping"
            aria-expanded={chosen === mapping.target}
            onClick={() => {
              midi.selectedTarget.value = chosen === mapping.target ? undefined : mapping.target;
              midi.awaitsControl.value = false;
            }}
          >
            {mapping.target} <small>{nameOf(mapping)}</small>
          </button>
          {chosen === mapping.target && <MappingSettings {...{ session, mapping }} />}
        </div>
      ))}
    </Section>
  );
}
