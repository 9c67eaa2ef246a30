import { clamp } from "../math/scalar.ts";
import { ACTIONS, type Action, PAD_ACTIONS } from "../timeline/model/controls.ts";
import type { Deck } from "./deck.ts";
import type { LivePerformance } from "./performance.ts";
import { type ControlTarget, parameterTarget } from "./targets.ts";

const NUDGE_BEATS = 1 / 32;
const MAX_SPEED = 16;

const button = (press: () => void): ControlTarget => ({ type: "button", press });

function booleanSwitch<Name extends string>(owner: Record<Name, boolean>, name: Name): ControlTarget {
  return { type: "switch", get: () => owner[name], set: (isOn) => void Object.assign(owner, { [name]: isOn }) };
}

function speedKnob(deck: Deck): ControlTarget {
  // A knob has no exact middle, and only whole doublings stay on the beat.
  const set = (speed: number): void => {
    const whole = 2 ** Math.round(Math.log2(speed));
    deck.speed = clamp(Math.abs(speed - whole) < 0.02 ? whole : speed, 0, MAX_SPEED);
  };
  return { type: "knob", range: [0, 2], get: () => deck.speed, set };
}

function actionsOf(gig: LivePerformance): Record<Action, ControlTarget> {
  const { mixer, player } = gig;
  const { metronome } = mixer;
  const [a, b] = mixer.decks;
  const setBpm = (bpm: number): void => {
    metronome.follow("hand");
    metronome.setBpm(bpm, gig.now);
  };
  return {
    crossfader: { type: "knob", range: [0, 1], get: () => mixer.mix, set: (mix) => void Object.assign(mixer, { mix }) },
    autofade: button(() => mixer.autofade()),
    blackout: booleanSwitch(mixer, "isBlack"),
    freeze: booleanSwitch(mixer, "isFrozen"),
    release: button(() => player.release()),
    limiter: {
      type: "switch",
      get: () => gig.outputSettings.limitsFlashes,
      set: (limiter) => gig.changeSet({ limiter }),
    },
    take: booleanSwitch(gig.takes, "isRecording"),
    bpm: { type: "knob", range: [60, 187], get: () => metronome.bpm, set: setBpm },
    tap: button(() => metronome.tap(gig.now)),
    resync: button(() => metronome.resync(gig.now)),
    halve: button(() => metronome.scale(0.5, gig.now)),
    double: button(() => metronome.scale(2, gig.now)),
    "nudge/back": button(() => metronome.nudge(-NUDGE_BEATS)),
    "nudge/on": button(() => metronome.nudge(NUDGE_BEATS)),
    "a/speed": speedKnob(a),
    "a/reverse": booleanSwitch(a, "isReversed"),
    "a/hold": booleanSwitch(a, "isHeld"),
    "b/speed": speedKnob(b),
    "b/reverse": booleanSwitch(b, "isReversed"),
    "b/hold": booleanSwitch(b, "isHeld"),
  };
}

/** By one of the names in `TARGETS`. */
export function targetOf(gig: LivePerformance, name: string): ControlTarget {
  const action = ACTIONS.find((each) => each === name);
  if (action) return actionsOf(gig)[action];
  const { mixer } = gig;
  const launch = PAD_ACTIONS.find((each) => name.startsWith(`${each}/`));
  if (!launch) return parameterTarget(name, gig.player);
  const deck = { launch: mixer.onAir, cue: mixer.offAir, "a/launch": mixer.decks[0], "b/launch": mixer.decks[1] }[
    launch
  ];
  return button(() => gig.launch(deck, Number(name.slice(launch.length + 1)) - 1));
}

/** What a key or a click does. */
export function press(target: ControlTarget): void {
  if (target.type === "button") target.press();
  if (target.type === "switch") target.set(!target.get());
}
