// A follower is a page at #output, such as a browser source in OBS. The desk sends it mixer states through the server.
import * as z from "zod/mini";
import { onServerEvent } from "../remote/server-events.ts";
import { checkValues } from "../timeline/format/parse-value.ts";
import type { MixerState } from "./mixer-state.ts";
import type { LivePerformance } from "./performance.ts";
import type { LiveSession } from "./session.ts";

/** The body of `POST /look`: a mixer state, with its audio signals in `heard` and its seek count in `cuts`. */
const messageSchema = z.object({
  decks: z.array(z.object({ file: z.string(), playhead: z.number(), rate: z.number() })),
  mix: z.number(),
  held: z.record(z.string(), z.unknown()),
  heard: z.record(z.string(), z.number()),
  cuts: z.number(),
  limiter: z.boolean(),
});

/** A playhead that is closer than this to its prediction differs only by the network's jitter, and has not jumped. */
const JITTER_SECONDS = 0.05;
/** The share of such a difference that is smoothed away. */
const JITTER_SMOOTHING = 0.8;

/** Sends the mixer's state whenever the server asks. The server sets the pace, as a covered page's timers are slowed. */
export function broadcastState(session: LiveSession, signal: AbortSignal): void {
  let isSending = false;
  const send = async (): Promise<void> => {
    if (isSending) return;
    isSending = true;
    const { signals, seekCount, ...state } = session.advance();
    const limiter = session.live.outputSettings.limitsFlashes;
    const body = JSON.stringify({ ...state, heard: signals, cuts: seekCount, limiter });
    await fetch("look", { method: "POST", body }).catch(() => undefined);
    isSending = false;
  };
  onServerEvent("wanted", send, signal);
}

function extrapolate(state: MixerState, seconds: number): MixerState {
  return { ...state, decks: state.decks.map((deck) => ({ ...deck, playhead: deck.playhead + deck.rate * seconds })) };
}

/**
 * Makes a performance show the states that a desk broadcasts. Until the first state arrives, the performance plays by
 * itself. If the states stop, the decks run on at their last rates.
 */
export function followRemoteState(live: LivePerformance): void {
  let latest: { state: MixerState; receivedAt: number } | undefined;
  const stateAt = (now: number): MixerState | undefined => latest && extrapolate(latest.state, now - latest.receivedAt);
  live.remoteState = stateAt;
  onServerEvent("look", (data) => {
    const { limiter, held, decks, mix, heard, cuts } = messageSchema.parse(JSON.parse(data));
    const receivedAt = live.now;
    const predicted = stateAt(receivedAt)?.decks;
    const smoothed = decks.map((deck, index) => {
      const error = (predicted?.[index]?.playhead ?? Infinity) - deck.playhead;
      return Math.abs(error) < JITTER_SECONDS ? { ...deck, playhead: deck.playhead + JITTER_SMOOTHING * error } : deck;
    });
    latest = { state: { decks: smoothed, mix, held: checkValues(held), signals: heard, seekCount: cuts }, receivedAt };
    if (limiter !== live.outputSettings.limitsFlashes) live.changeSet({ limiter });
  });
}
