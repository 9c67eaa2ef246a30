// The settings of a timeline, a shot, a title and a marker: the fields that cannot be keyed.

import type { JSX } from "preact";
import { AUDIO_FORMATS } from "../../audio/sound.ts";
import { isRecord } from "../../base/print-json.ts";
import { ALIGNMENTS } from "../../scene/title.ts";
import { extensionsOf } from "../../timeline/format/assets.ts";
import { FILE_DEFAULTS } from "../../timeline/format/file-schema.ts";
import { parseLooseJson } from "../../timeline/format/parse-value.ts";
import { TITLE_DEFAULTS, TRANSITION_DEFAULTS } from "../../timeline/format/shot-schema.ts";
import { TRANSITIONS } from "../../timeline/model/timeline.ts";
import { pickFiles } from "../../ui/files.ts";
import { presetNameOf, SIZE_PRESETS } from "../../ui/size-presets.ts";
import { Button, Choice, Field, Labelled } from "../../ui/widgets.tsx";
import { parseSides } from "../../values/sizes.ts";
import { addFiles } from "../adding.ts";
import { deleteSelected } from "../commands.ts";
import { getIn } from "../document/draft.ts";
import type { Owner } from "../document/owners.ts";
import { typedTime } from "../document/times.ts";
import { combineEdits, setField } from "../edits/values.ts";
import type { Session } from "../session.ts";

type Props = { session: Session; owner: Owner };

interface SettingFieldProps extends Props {
  readonly label: string;
  /** The setting's path in the owner's JSON, with dots between the names. */
  readonly at: string;
  /** The value that applies when the file has none, which is shown as the placeholder. */
  readonly fallback?: unknown;
  readonly read?: (text: string) => unknown;
}

/** A text field for one setting. An empty field removes the setting from the file. */
function SettingField({
  session,
  owner,
  label,
  at,
  fallback = "",
  read = parseLooseJson,
}: SettingFieldProps): JSX.Element {
  const path = at.split(".");
  const enter = (text: string): string | undefined =>
    session.editor.apply(setField(owner.id, path, text.trim() === "" ? undefined : read(text)));
  return (
    <Labelled label={label}>
      <Field
        label={label}
        value={String(getIn(owner.written, path) ?? "")}
        placeholder={String(fallback)}
        enter={enter}
      />
    </Labelled>
  );
}

export const pickMusic = (session: Session): void => pickFiles("audio/*", (files) => void addFiles(session, files));

export function TimelineSettings({ session, owner }: Props): JSX.Element {
  const { editor } = session;
  const common = { session, owner };
  const { size, audio, loop, analysis } = editor.timeline;
  const set = (name: string, value: unknown): void => editor.applyOrReport(setField(owner.id, [name], value));
  const sides = `${size.width} × ${size.height}`;
  const tempo = analysis?.tempo;
  return (
    <div class="settings">
      <SettingField {...common} label="Name" at="title" read={String} />
      <SettingField {...common} label="Duration" at="duration" read={typedTime} />
      <Labelled label="Loop" help="Tracks wrap round, so that the end meets the start">
        <input
          type="checkbox"
          aria-label="Loop"
          checked={loop}
          onChange={({ currentTarget }) => {
            set("loop", currentTarget.checked || undefined);
            currentTarget.checked = editor.timeline.loop;
          }}
        />
      </Labelled>
      <Labelled label="Size">
        <Choice
          label="Size preset"
          options={Object.keys(SIZE_PRESETS)}
          value={presetNameOf([size.width, size.height]) ?? "Other"}
          choose={(name) => set("size", SIZE_PRESETS[name] ?? owner.written.size)}
        />
        <Field
          label="Size"
          value={sides}
          enter={(text) => editor.apply(setField(owner.id, ["size"], parseSides(text) ?? parseLooseJson(text)))}
        />
      </Labelled>
      <SettingField {...common} label="Frames a second" at="fps" fallback={FILE_DEFAULTS.fps} />
      <h3>Music</h3>
      <Labelled label="File">
        <Button
          label={audio?.file ?? "Choose…"}
          help={`${AUDIO_FORMATS}. You can also drop it on the page`}
          onClick={() => pickMusic(session)}
        />
        {audio && <Button label="Remove the music" icon="close" onClick={() => set("audio", undefined)} />}
      </Labelled>
      <SettingField {...common} label="Beats a minute" at="bpm" />
      <SettingField {...common} label="First beat at" at="beatOffset" fallback={0} />
      {tempo && (tempo.bpm !== owner.tempo.bpm || tempo.beatOffset !== owner.tempo.beatOffset) && (
        <Labelled label="Detected">
          <Button
            label={`Use ${tempo.bpm} from ${tempo.beatOffset} s`}
            onClick={() =>
              editor.applyOrReport(
                combineEdits(
                  setField(owner.id, ["bpm"], tempo.bpm),
                  setField(owner.id, ["beatOffset"], tempo.beatOffset),
                ),
              )
            }
          />
        </Labelled>
      )}
      <h3>Add at the playhead</h3>
      <div class="buttons">
        <Button
          label="An image…"
          onClick={() => pickFiles(extensionsOf("image").join(), (files) => void addFiles(session, files))}
        />
        <Button
          label="Another timeline as a shot…"
          onClick={() => pickFiles(".json,.jsonc", (files) => void addFiles(session, files, true))}
        />
      </div>
    </div>
  );
}

function ShotSettings({ session, owner }: Props): JSX.Element {
  const common = { session, owner };
  const { transition, file } = owner.written;
  const full = isRecord(transition) ? transition : { type: transition ?? "cut" };
  const type = String(full.type).toLowerCase();
  const change = (fields: object): string | undefined =>
    session.editor.apply(setField(owner.id, ["transition"], { ...full, ...fields }));
  const choose = (chosen: string): void => {
    const seconds = Math.floor(1e3 * (owner.end - owner.start)) / 1e3;
    const duration = full.duration ?? Math.min(TRANSITION_DEFAULTS.duration, seconds);
    session.editor.applyOrReport(
      setField(owner.id, ["transition"], chosen === "cut" ? undefined : { ...full, type: chosen, duration }),
    );
  };
  return (
    <>
      <SettingField {...common} label="Name" at="name" read={String} />
      <SettingField {...common} label="Starts at" at="t" read={typedTime} />
      <Labelled label="Transition">
        <Choice label="Transition" options={TRANSITIONS} value={type} choose={choose} />
      </Labelled>
      {type !== "cut" && (
        <Labelled label="Takes">
          <Field
            label="Length of the transition"
            value={String(full.duration ?? TRANSITION_DEFAULTS.duration)}
            enter={(text) => change({ duration: typedTime(text) })}
          />
        </Labelled>
      )}
      {type === "fade" && (
        <Labelled label="Through">
          <Field
            label="Colour of the fade"
            value={String(full.color ?? TRANSITION_DEFAULTS.color)}
            enter={(color) => change({ color })}
          />
        </Labelled>
      )}
      {file !== undefined && (
        <>
          <Labelled label="File">{String(file)}</Labelled>
          <SettingField {...common} label="From" at="from" fallback={0} read={typedTime} />
          <SettingField {...common} label="Speed" at="speed" fallback={1} />
        </>
      )}
    </>
  );
}

function TitleSettings({ session, owner }: Props): JSX.Element {
  const common = { session, owner };
  const { editor } = session;
  const { text, image, font, align = TITLE_DEFAULTS.align } = owner.written;
  return (
    <>
      {text === undefined ? (
        <Labelled label="Image">{String(image)}</Labelled>
      ) : (
        <>
          <Field
            label="Text"
            lines={2}
            value={String(text)}
            enter={(words) => editor.apply(setField(owner.id, ["text"], words), "text")}
          />
          <Labelled label="Font">
            <Button
              label={String(font ?? "Jost")}
              help="Choose a WOFF2, WOFF, TTF or OTF file"
              onClick={() => pickFiles(extensionsOf("font").join(), (files) => void addFiles(session, files))}
            />
            {font !== undefined && (
              <Button
                label="Use the bundled font"
                icon="close"
                onClick={() => editor.applyOrReport(setField(owner.id, ["font"], undefined))}
              />
            )}
          </Labelled>
          <SettingField {...common} label="Weight" at="weight" fallback={TITLE_DEFAULTS.weight} />
        </>
      )}
      <Labelled label="Align">
        <Choice
          label="Align"
          options={ALIGNMENTS}
          value={String(align)}
          choose={(chosen) => editor.applyOrReport(setField(owner.id, ["align"], chosen))}
        />
      </Labelled>
      <SettingField {...common} label="Starts at" at="t" fallback={0} read={typedTime} />
      <SettingField {...common} label="Lasts" at="duration" fallback="to the end" read={typedTime} />
      <SettingField {...common} label="Fades over" at="fade" fallback={0} read={typedTime} />
    </>
  );
}

export function BlockSettings({ session, owner }: Props): JSX.Element {
  const common = { session, owner };
  return (
    <div class="settings">
      {owner.kind === "shot" && <ShotSettings {...common} />}
      {owner.kind === "title" && <TitleSettings {...common} />}
      {owner.kind === "marker" && (
        <>
          <SettingField {...common} label="Name" at="name" read={String} />
          <SettingField {...common} label="At" at="t" read={typedTime} />
        </>
      )}
      <Labelled label="">
        <Button
          label={`Delete this ${owner.kind}`}
          onClick={() => {
            session.selectBlock(owner.id);
            deleteSelected(session);
          }}
        />
      </Labelled>
    </div>
  );
}
