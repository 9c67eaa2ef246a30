import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { THUMBNAIL_POSITION, thumbnailOf } from "../../thumbnails/thumbnails.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { formatTime } from "../../timeline/model/time.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { LivePerformance } from "../performance.ts";
import { ActionButton, Fader, pulse } from "./controls.tsx";

const SIZE = { width: 192, height: 108 };

/** For a preview of a timeline that is at hand. */
function Thumbnail({ timeline }: { timeline: Timeline | undefined }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    let isStale = false;
    const context = canvas.current?.getContext("2d", { willReadFrequently: true });
    context?.reset();
    if (timeline)
      void thumbnailOf(sceneAt(timeline, THUMBNAIL_POSITION * timeline.duration), SIZE).then(
        (image) => image && !isStale && context?.drawImage(image, 0, 0),
      );
    return () => {
      isStale = true;
    };
  }, [timeline]);
  return <canvas ref={canvas} {...SIZE} />;
}

function DeckPanel({ gig, side }: { gig: LivePerformance; side: 0 | 1 }): JSX.Element {
  const [{ mixer }, name] = [gig, side ? "b" : "a", pulse.value];
  const deck = mixer.decks[side];
  const pads = gig.pads.value;
  const letter = name.toUpperCase();
  const pad = pads[deck.pad ?? -1];
  return (
    <section class={`deck ${deck === mixer.onAir ? "on-air" : ""}`} aria-label={`Deck ${letter}`}>
      <Thumbnail timeline={pad?.timeline} />
      <div class="row">
        <b>{letter}</b>
        <span class="name">
          {deck.queuedPad === undefined ? (pad?.title ?? "Empty") : `Next: ${pads[deck.queuedPad]?.title}`}
        </span>
        <small>{formatTime(mixer.timeOn(deck))}</small>
      </div>
      <div class="row">
        <ActionButton gig={gig} target={`${name}/hold`} label={`Hold ${letter}`}>
          Hold
        </ActionButton>
        <ActionButton gig={gig} target={`${name}/reverse`} label={`Reverse ${letter}`}>
          Rev
        </ActionButton>
        <Fader gig={gig} target={`${name}/speed`} label={`Speed of ${letter}`} />
        <small>{deck.speed.toFixed(2)}×</small>
      </div>
    </section>
  );
}

export function MixerPanel({ gig }: { gig: LivePerformance }): JSX.Element {
  return (
    <div class="mixer">
      <DeckPanel gig={gig} side={0} />
      <section class="middle" aria-label="Mixer">
        <Fader gig={gig} target="crossfader" label="Crossfader" />
        <div class="row">
          <ActionButton gig={gig} target="autofade" label="Fade" help="Fade to the other deck over a bar (X)" />
          <ActionButton gig={gig} target="freeze" label="Freeze" help="Freeze (Space)" />
          <ActionButton gig={gig} target="blackout" label="Blackout" help="Blackout (B)" />
        </div>
      </section>
      <DeckPanel gig={gig} side={1} />
    </div>
  );
}

export function Pads({ gig }: { gig: LivePerformance }): JSX.Element {
  const [{ mixer }, pads] = [gig, gig.pads.value, pulse.value];
  const remove = (index: number): void => gig.changeSet({ bank: gig.set.peek().bank.toSpliced(index, 1) });
  return (
    <section class="pads" aria-label="Bank">
      {pads.map(({ file, title, timeline, error }, index) => (
        <div key={`${index} ${file}`} class={mixer.decks.some(({ queuedPad }) => queuedPad === index) ? "waiting" : ""}>
          <button
            type="button"
            class="pad"
            data-target={`launch/${index + 1}`}
            aria-label={`Launch ${title}`}
            aria-current={mixer.onAir.pad === index}
            title={error ?? `${file}. With Shift, on the other deck`}
            onClick={({ shiftKey }) => gig.launch(shiftKey ? mixer.offAir : mixer.onAir, index)}
          >
            <Thumbnail timeline={timeline} />
            {index < 10 && <kbd>{(index + 1) % 10}</kbd>}
            <span class={error ? "broken" : ""}>{error ? `Broken: ${title}` : title}</span>
          </button>
          <button
            type="button"
            class="cue"
            data-target={`cue/${index + 1}`}
            aria-label={`Cue ${title}`}
            aria-current={mixer.offAir.pad === index}
            title="Launch it on the other deck"
            onClick={() => gig.launch(mixer.offAir, index)}
          >
            Cue
          </button>
          {mixer.decks.every(({ pad }) => pad !== index) && (
            <button
              type="button"
              class="remove"
              aria-label={`Remove ${title}`}
              title="Remove it from the bank"
              onClick={() => remove(index)}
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
