import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { formatTime } from "../../timeline/model/time.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { THUMBNAIL_MOMENT, thumbnailOf } from "../../ui/thumbnails.ts";
import type { Gig } from "../gig.ts";
import { Fader, Pressed, pulse } from "./controls.tsx";

const SIZE = { width: 192, height: 108 };

/** For a preview of a timeline that is at hand. */
function Thumbnail({ timeline }: { timeline: Timeline | undefined }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    let isStale = false;
    const pen = canvas.current?.getContext("2d", { willReadFrequently: true });
    pen?.reset();
    if (timeline)
      void thumbnailOf(sceneAt(timeline, THUMBNAIL_MOMENT * timeline.duration), SIZE).then(
        (image) => image && !isStale && pen?.drawImage(image, 0, 0),
      );
    return () => {
      isStale = true;
    };
  }, [timeline]);
  return <canvas ref={canvas} {...SIZE} />;
}

function DeckPanel({ gig, side }: { gig: Gig; side: 0 | 1 }): JSX.Element {
  const [{ rig }, name] = [gig, side ? "b" : "a", pulse.value];
  const deck = rig.decks[side];
  const pads = gig.pads.value;
  const letter = name.toUpperCase();
  const pad = pads[deck.pad ?? -1];
  return (
    <section class={`deck ${deck === rig.onAir ? "on-air" : ""}`} aria-label={`Deck ${letter}`}>
      <Thumbnail timeline={pad?.timeline} />
      <div class="row">
        <b>{letter}</b>
        <span class="name">
          {deck.waiting === undefined ? (pad?.title ?? "Empty") : `Next: ${pads[deck.waiting]?.title}`}
        </span>
        <small>{formatTime(rig.timeOn(deck))}</small>
      </div>
      <div class="row">
        <Pressed gig={gig} target={`${name}/hold`} label={`Hold ${letter}`}>
          Hold
        </Pressed>
        <Pressed gig={gig} target={`${name}/reverse`} label={`Reverse ${letter}`}>
          Rev
        </Pressed>
        <Fader gig={gig} target={`${name}/speed`} label={`Speed of ${letter}`} />
        <small>{deck.speed.toFixed(2)}×</small>
      </div>
    </section>
  );
}

export function Mixer({ gig }: { gig: Gig }): JSX.Element {
  return (
    <div class="mixer">
      <DeckPanel gig={gig} side={0} />
      <section class="middle" aria-label="Mixer">
        <Fader gig={gig} target="crossfader" label="Crossfader" />
        <div class="row">
          <Pressed gig={gig} target="autofade" label="Fade" help="Fade to the other deck over a bar (X)" />
          <Pressed gig={gig} target="freeze" label="Freeze" help="Freeze (Space)" />
          <Pressed gig={gig} target="blackout" label="Blackout" help="Blackout (B)" />
        </div>
      </section>
      <DeckPanel gig={gig} side={1} />
    </div>
  );
}

export function Pads({ gig }: { gig: Gig }): JSX.Element {
  const [{ rig }, pads] = [gig, gig.pads.value, pulse.value];
  const remove = (place: number): void => gig.change({ bank: gig.set.peek().bank.toSpliced(place, 1) });
  return (
    <section class="pads" aria-label="Bank">
      {pads.map(({ file, title, timeline, fault }, place) => (
        <div key={`${place} ${file}`} class={rig.decks.some(({ waiting }) => waiting === place) ? "waiting" : ""}>
          <button
            type="button"
            class="pad"
            data-target={`launch/${place + 1}`}
            aria-label={`Launch ${title}`}
            aria-current={rig.onAir.pad === place}
            title={fault ?? `${file}. With Shift, on the other deck`}
            onClick={({ shiftKey }) => gig.launch(shiftKey ? rig.offAir : rig.onAir, place)}
          >
            <Thumbnail timeline={timeline} />
            {place < 10 && <kbd>{(place + 1) % 10}</kbd>}
            <span class={fault ? "broken" : ""}>{fault ? `Broken: ${title}` : title}</span>
          </button>
          <button
            type="button"
            class="cue"
            data-target={`cue/${place + 1}`}
            aria-label={`Cue ${title}`}
            aria-current={rig.offAir.pad === place}
            title="Launch it on the other deck"
            onClick={() => gig.launch(rig.offAir, place)}
          >
            Cue
          </button>
          {rig.decks.every(({ pad }) => pad !== place) && (
            <button
              type="button"
              class="remove"
              aria-label={`Remove ${title}`}
              title="Remove it from the bank"
              onClick={() => remove(place)}
            >
              ×
            </button>
          )}
        </div>
      ))}
      {pads.length === 0 && <p>Drop timelines here.</p>}
    </section>
  );
}
