import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { hasOwnParameters } from "../document/owners.ts";
import type { Session } from "../session.ts";
import { px, useSize } from "../widgets/canvas.tsx";
import { pointerPosition } from "../widgets/drag.ts";
import { type Axis, axisOf } from "./axis.ts";
import { Blocks } from "./blocks.tsx";
import { CurveView } from "./curve-view.tsx";
import { Filmstrip } from "./filmstrip.tsx";
import { KeyRows, ROW_HEIGHT } from "./key-rows.tsx";
import { Ruler } from "./ruler.tsx";
import { Toolbar } from "./toolbar.tsx";
import { Waveform } from "./waveform.tsx";

type Props = { session: Session; axis: Axis };

function Strip({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="strip">
      <span>{label}</span>
      {children}
    </div>
  );
}

function Playhead({ session, axis }: Props): JSX.Element {
  return <div class="playhead" style={{ translate: px(axis.xOf(session.time.value)) }} />;
}

function Tracks({ session, axis }: Props): JSX.Element {
  const tracks = session.tracks.value;
  const focused = session.focusedTrack.value;
  const showsCurve = session.showsCurve.value;
  const hasShots = session.owners.value.shots.length > 0;
  return (
    <div class="tracks">
      <div class="scroller">
        <div class="strip">
          <div>
            {tracks.map((track) => (
              <button
                key={`${track.owner.kind} ${track.name}`}
                type="button"
                class="track-name"
                style={{ height: px(ROW_HEIGHT) }}
                aria-label={`Keys of ${track.name} in ${track.owner.label}`}
                aria-current={track === focused}
                onClick={() =>
                  session.select(
                    track.keys.map(({ id }) => id),
                    track,
                  )
                }
                onFocus={() => {
                  session.focus.value = { ownerId: track.owner.id, name: track.name };
                }}
              >
                {track.name}
                {(hasShots || hasOwnParameters(track.owner)) && (
                  <small>{track.owner.kind === "timeline" ? "all" : track.owner.kind}</small>
                )}
              </button>
            ))}
          </div>
          <div>{!showsCurve && <KeyRows {...{ session, axis }} />}</div>
        </div>
      </div>
      {showsCurve && focused && <CurveView {...{ session, axis }} track={focused} />}
      {tracks.length === 0 && (
        <p class="empty">
          Drag and zoom the picture, and press <kbd>K</kbd> to key the view. Then click further along the ruler, and do
          it again.
        </p>
      )}
    </div>
  );
}

function Strips({ session, axis }: Props): JSX.Element {
  const { shots, titles, markers } = session.owners.value;
  const { sound } = session.editor.show.value;
  const waveform = useMemo(
    () =>
      sound && (
        <Strip label="Music">
          <Waveform {...{ session, axis, sound }} />
        </Strip>
      ),
    [session, axis, sound],
  );
  return (
    <>
      <Strip label="Picture">
        <Filmstrip {...{ session, axis }} />
      </Strip>
      {waveform}
      {Object.entries({ Shots: shots, Titles: titles, Markers: markers }).map(
        ([label, blocks]) =>
          blocks.length > 0 && (
            <Strip key={label} label={label}>
              <Blocks {...{ session, axis, blocks }} />
            </Strip>
          ),
      )}
    </>
  );
}

/** The panel along the bottom: the toolbar, the ruler, the filmstrip, the waveform, the blocks and the tracks. */
export function TimelinePanel({ session }: { session: Session }): JSX.Element {
  const overlay = useRef<HTMLDivElement>(null);
  const { width } = useSize(overlay);
  const view = session.view.value;
  const axis = useMemo(() => axisOf(view, width), [view, width]);
  const onWheel = (event: WheelEvent): void => {
    const horizontal = Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : 0;
    const sideways = event.shiftKey ? event.deltaX + event.deltaY : horizontal;
    // Over the key rows, the wheel without Ctrl scrolls the rows.
    const zooms = event.ctrlKey || event.metaKey || !(event.target as Element).closest(".scroller");
    if (sideways) session.showTimes(view[0] + sideways * axis.secondsPerPixel, view[1] - view[0]);
    else if (zooms && overlay.current)
      session.zoomTimes(Math.exp(-0.003 * event.deltaY), axis.timeAt(pointerPosition(event, overlay.current)[0]));
    if (sideways || zooms) event.preventDefault();
  };
  return (
    <section class="timeline-panel" aria-label="Timeline">
      <Toolbar session={session} />
      <div class="strips" onWheel={onWheel}>
        <Strip label={session.beat.value ? "Bars" : "Time"}>
          <Ruler {...{ session, axis }} />
        </Strip>
        <Strips {...{ session, axis }} />
        <Tracks {...{ session, axis }} />
        <div class="overlay" ref={overlay}>
          <Playhead {...{ session, axis }} />
        </div>
      </div>
    </section>
  );
}
