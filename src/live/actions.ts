import { clamp } from "../math/scalar.ts";
import { ACTIONS, type Action, PAD_ACTIONS } from "../timeline/model/controls.ts";
import type { Deck } from "./deck.ts";
import type { Gig } from "./gig.ts";
import { parameterTarget, type Target } from "./targets.ts";

const NUDGE_BEATS = 1 / 32;
const FASTEST = 16;

const button = (press: () => void): Target => ({ type: "button", press });

function flag<Name extends string>(owner: Record<Name, boolean>, name: Name): Target {
  return { type: "switch", get: () => owner[name], set: (isOn) => void Object.assign(owner, { [name]: isOn }) };
}

function speedOf(deck: Deck): Target {
  // A knob has no exact middle, and only whole doublings stay on the beat.
  const set = (speed: number): void => {
    const whole = 2 ** Math.round(Math.log2(speed));
    deck.speed = clamp(Math.abs(speed - whole) < 0.02 ? whole : speed, 0, FASTEST);
  };
  return { type: "knob", range: [0, 2], get: () => deck.speed, set };
}

function actionsOf(gig: Gig): Record<Action, Target> {
  const { rig, player } = gig;
  const { metronome } = rig;
  const [a, b] = rig.decks;
  const setBpm = (bpm: number): void => {
    metronome.follow("hand");
    metronome.setBpm(bpm, gig.now);
  };
  return {
    crossfader: { type: "knob", range: [0, 1], get: () => rig.mix, set: (mix) => void Object.assign(rig, { mix }) },
    autofade: button(() => rig.autofade()),
    blackout: flag(rig, "isBlack"),
    freeze: flag(rig, "isFrozen"),
    release: button(() => player.release()),
    limiter: { type: "switch", get: () => gig.outputSettings.limitsFlashes, set: (limiter) => gig.change({ limiter }) },
    take: flag(gig.takes, "isRecording"),
    bpm: { type: "knob", range: [60, 187], get: () => metronome.bpm, set: setBpm },
    tap: button(() => metronome.tap(gig.now)),
    resync: button(() => metronome.resync(gig.now)),
    halve: button(() => metronome.scale(0.5, gig.now)),
    double: button(() => metronome.scale(2, gig.now)),
    "nudge/back": button(() => metronome.nudge(-NUDGE_BEATS)),
    "nudge/on": button(() => metronome.nudge(NUDGE_BEATS)),
    "a/speed": speedOf(a),
    "a/reverse": flag(a, "isReversed"),
    "a/hold": flag(a, "isHeld"),
    "b/speed": speedOf(b),
    "b/reverse": flag(b, "isReversed"),
    "b/hold": flag(b, "isHeld"),
  };
}

/** By one of the names in `TARGETS`. */
export function targetOf(gig: Gig, name: string): Target {
  const action = ACTIONS.find((each) => each === name);
  if (action) return actionsOf(gig)[action];
  const { rig } = gig;
  const launch = PAD_ACTIONS.find((each) => name.startsWith(`${each}/`));
  if (!launch) return parameterTarget(name, gig.player);
  const deck = { launch: rig.onAir, cue: rig.offAir, "a/launch": rig.decks[0], "b/launch": rig.decks[1] }[launch];
  return button(() => gig.launch(deck, Number(name.slice(launch.length + 1)) - 1));
}

/** What a key or a click does. */
export function press(target: Target): void {
  if (target.type === "button") target.press();
  if (target.type === "switch") target.set(!target.get());
}
