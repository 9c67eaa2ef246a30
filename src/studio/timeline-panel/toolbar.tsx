import type { JSX } from "preact";
import { formatTime, parseTime } from "../../timeline/model/time.ts";
import { Button, Field } from "../../ui/widgets.tsx";
import { addMarker, addShot, addTitle } from "../adding.ts";
import { setRangeEnd, toggle } from "../commands.ts";
import { keyView } from "../keying.ts";
import type { Session } from "../session.ts";
import { KeyBar } from "./key-bar.tsx";

function Clock({ session }: { session: Session }): JSX.Element {
  const { bpm, beatOffset } = session.editor.timeline;
  return (
    <Field
      label="Playhead"
      value={formatTime(session.time.value, 2)}
      enter={(text) => void session.seek(parseTime(text, bpm, beatOffset))}
    />
  );
}

export function Toolbar({ session }: { session: Session }): JSX.Element {
  const { isPlaying, autoKeys, snaps, prefersBeats, showsCurve, range } = session;
  const hasTempo = session.editor.timeline.bpm !== undefined;
  return (
    <div class="toolbar">
      <Button
        label={isPlaying.value ? "Pause" : "Play"}
        help="Play or pause (Space)"
        icon={isPlaying.value ? "pause" : "play"}
        onClick={() => session.togglePlaying()}
      />
      <Clock session={session} />
      <Button label="In" help="Loop from here (I)" onClick={() => setRangeEnd(session, 0)} />
      <Button label="Out" help="Loop up to here (O)" onClick={() => setRangeEnd(session, 1)} />
      {range.value && (
        <Button
          label="Clear the range"
          help="Clear the range (U)"
          icon="close"
          onClick={() => {
            range.value = undefined;
          }}
        />
      )}
      <hr />
      <Button
        label="Key view"
        help="Key the camera, and all that is not keyed yet (K)"
        icon="key"
        onClick={() => keyView(session)}
      >
        Key view
      </Button>
      <Button
        label="Auto-key"
        help="Every change makes a key (A)"
        pressed={autoKeys.value}
        onClick={() => toggle(autoKeys)}
      />
      <hr />
      <Button label="Add a shot" help="Start a new shot here (S)" onClick={() => addShot(session)}>
        + Shot
      </Button>
      <Button label="Add a title" help="Add a title here (T), or drop an image" onClick={() => addTitle(session)}>
        + Title
      </Button>
      <Button label="Add a marker" help="Mark this moment (M)" onClick={() => addMarker(session)}>
        + Marker
      </Button>
      <KeyBar session={session} />
      <Button
        label="Snap"
        help="Snap to keys, beats and frames (N)"
        pressed={snaps.value}
        onClick={() => toggle(snaps)}
      />
      <Button
        label="Beats"
        help="A ruler in bars and beats; it needs a tempo"
        pressed={hasTempo && prefersBeats.value}
        disabled={!hasTempo}
        onClick={() => toggle(prefersBeats)}
      />
      <Button
        label="Curve"
        help="Show the selected track as a curve (C)"
        pressed={showsCurve.value}
        onClick={() => toggle(showsCurve)}
      />
    </div>
  );
}
