// OSC, and the pages that follow a gig from another browser, such as the one in OBS.
import * as z from "zod/mini";
import { Failure } from "../base/failure.ts";
import { applyParameterMessage, onServerEvent } from "../remote/osc.ts";
import { checkValues } from "../timeline/format/parse-value.ts";
import { ACTIONS, CONTROL_TARGETS, PAD_ACTIONS, type RemoteMessage } from "../timeline/model/controls.ts";
import { press, targetOf } from "./actions.ts";
import type { MixerState } from "./mixer-state.ts";
import type { LivePerformance } from "./performance.ts";

/** A button's release, which is a 0, does nothing; a switch with no value goes over. */
export function handleOscMessage(gig: LivePerformance, message: RemoteMessage): void {
  const { name } = message;
  const [value] = message.values;
  const isLaunch = PAD_ACTIONS.some((action) => name === action || name.startsWith(`${action}/`));
  const isAction = isLaunch || ACTIONS.some((action) => action === name);
  if (!isAction || (name === "release" && typeof value === "string")) {
    applyParameterMessage(gig.player, message);
    return;
  }
  const full = CONTROL_TARGETS.includes(name) ? name : `${name}/${value}`;
  if (!CONTROL_TARGETS.includes(full)) throw new Failure("It needs the number of a pad, from 1.");
  const target = targetOf(gig, full);
  if (target.type === "knob") {
    if (typeof value !== "number") throw new Failure("It needs a number.");
    target.set(value);
  } else if (target.type === "switch" && value !== undefined) target.set(Boolean(value));
  else if (value ?? true) press(target);
}

/** The server asks for each look, since a page that is covered gets no animation frames and few timers. */
export function broadcastState(gig: LivePerformance, signal: AbortSignal): void {
  let isSending = false;
  const send = async (): Promise<void> => {
    if (isSending) return;
    isSending = true;
    const { signals, seekCount, ...state } = gig.advanceTo(gig.now);
    const body = JSON.stringify({
      ...state,
      heard: signals,
      cuts: seekCount,
      limiter: gig.outputSettings.limitsFlashes,
    });
    await fetch("look", { method: "POST", body }).catch(() => undefined);
    isSending = false;
  };
  onServerEvent("wanted", send, signal);
}

const lookSchema = z.object({
  decks: z.array(z.object({ file: z.string(), playhead: z.number(), rate: z.number() })),
  mix: z.number(),
  held: z.record(z.string(), z.unknown()),
  heard: z.record(z.string(), z.number()),
  cuts: z.number(),
  limiter: z.boolean(),
});

/** Seconds by which a look may disagree with the last one, carried on, and still be only the network's jitter. */
const JITTER_SECONDS = 0.05;

/** Until a look comes, it plays the set by itself. If they stop, the decks run on. */
export function followRemoteState(gig: LivePerformance): void {
  let latest: { look: MixerState; at: number } | undefined;
  gig.remoteState = (now) => {
    const { look, at = now } = latest ?? {};
    return (
      look && {
        ...look,
        decks: look.decks.map((deck) => ({ ...deck, playhead: deck.playhead + deck.rate * (now - at) })),
      }
    );
  };
  onServerEvent("look", (data) => {
    const { limiter, held, decks, mix, heard, cuts } = lookSchema.parse(JSON.parse(data));
    const at = gig.now;
    const predicted = gig.remoteState?.(gig.now)?.decks;
    const eased = decks.map((deck, index) => {
      const error = (predicted?.[index]?.playhead ?? Infinity) - deck.playhead;
      return Math.abs(error) < JITTER_SECONDS ? { ...deck, playhead: deck.playhead + 0.8 * error } : deck;
    });
    latest = { look: { mix, signals: heard, seekCount: cuts, decks: eased, held: checkValues(held) }, at };
    if (limiter !== gig.outputSettings.limitsFlashes) gig.changeSet({ limiter });
  });
}
