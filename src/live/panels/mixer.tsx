import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { THUMBNAIL_POSITION, thumbnailOf } from "../../thumbnails/thumbnails.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { formatTime } from "../../timeline/model/time.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { TitleAssets } from "../../titles/assets.ts";
import type { LiveSession } from "../session.ts";
import { ActionButton, Fader } from "./controls.tsx";
import { usePolling } from "./polling.ts";

const SIZE = { width: 192, height: 108 };

/** A timeline's thumbnail. The canvas is blank until the thumbnail has been drawn. */
function Thumbnail({ timeline, assets }: { timeline: Timeline | undefined; assets?: TitleAssets }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    let isStale = false;
    const context = canvas.current?.getContext("2d", { willReadFrequently: true });
    context?.reset();
    if (timeline)
      void thumbnailOf(sceneAt(timeline, THUMBNAIL_POSITION * timeline.duration), SIZE, assets).then(
        (image) => image && !isStale && context?.drawImage(image, 0, 0),
      );
    return () => {
      isStale = true;
    };
  }, [timeline]);
  return <canvas ref={canvas} {...SIZE} />;
}

function DeckPanel({ session, side }: { session: LiveSession; side: 0 | 1 }): JSX.Element {
  usePolling();
  const { mixer } = session.live;
  const name = side ? "b" : "a";
  const deck = mixer.decks[side];
  const pads = session.live.pads.value;
  const letter = name.toUpperCase();
  const pad = pads[deck.pad ?? -1];
  return (
    <section class={`deck ${deck === mixer.onAir ? "on-air" : ""}`} aria-label={`Deck ${letter}`}>
      <Thumbnail timeline={pad?.timeline} assets={pad?.titleAssets} />
      <div class="row">
        <b>{letter}</b>
        <span class="name">
          {deck.queuedPad === undefined ? (pad?.title ?? "Empty") : `Next: ${pads[deck.queuedPad]?.title}`}
        </span>
        <small>{formatTime(mixer.timeOn(deck))}</small>
      </div>
      <div class="row">
        <ActionButton session={session} target={`${name}/hold`} label={`Hold ${letter}`}>
          Hold
        </ActionButton>
        <ActionButton session={session} target={`${name}/reverse`} label={`Reverse ${letter}`}>
          Rev
        </ActionButton>
        <Fader session={session} target={`${name}/speed`} label={`Speed of ${letter}`} />
        <small>{deck.speed.toFixed(2)}×</small>
      </div>
    </section>
  );
}

/** The two decks, with the crossfader between them. */
export function MixerPanel({ session }: { session: LiveSession }): JSX.Element {
  return (
    <div class="mixer">
      <DeckPanel session={session} side={0} />
      <section class="middle" aria-label="Mixer">
        <Fader session={session} target="crossfader" label="Crossfader" />
        <div class="row">
          <ActionButton session={session} target="autofade" label="Fade" help="Fade to the other deck over a bar (X)" />
          <ActionButton session={session} target="freeze" label="Freeze" help="Freeze (Space)" />
          <ActionButton session={session} target="blackout" label="Blackout" help="Blackout (B)" />
        </div>
      </section>
      <DeckPanel session={session} side={1} />
    </div>
  );
}

export function Pads({ session }: { session: LiveSession }): JSX.Element {
  usePolling();
  const { live } = session;
  const { mixer } = live;
  const pads = live.pads.value;
  return (
    <section class="pads" aria-label="Bank">
      {pads.map(({ file, title, timeline, titleAssets, error }, index) => (
        <div key={`${index} ${file}`} class={mixer.decks.some(({ queuedPad }) => queuedPad === index) ? "queued" : ""}>
          <button
            type="button"
            class="pad"
            data-target={`launch/${index + 1}`}
            aria-label={`Launch ${title}`}
            aria-current={mixer.onAir.pad === index}
            title={error ?? `${file}. With Shift, on the other deck`}
            onClick={({ shiftKey }) => live.launch(shiftKey ? mixer.offAir : mixer.onAir, index)}
          >
            <Thumbnail timeline={timeline} assets={titleAssets} />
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
            onClick={() => live.launch(mixer.offAir, index)}
          >
            Cue
          </button>
          {mixer.decks.every(({ pad }) => pad !== index) && (
            <button
              type="button"
              class="remove"
              aria-label={`Remove ${title}`}
              title="Remove it from the bank"
              onClick={() => live.removePad(index)}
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
