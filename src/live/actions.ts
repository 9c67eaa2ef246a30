// The control targets that are not parameters: the crossfader, the decks, the tempo and so on.
import { clamp } from "../math/scalar.ts";
import { ACTIONS, type Action, PAD_ACTIONS } from "../timeline/model/controls.ts";
import type { Deck } from "./deck.ts";
import type { LivePerformance } from "./performance.ts";
import { type ControlTarget, type ParameterHolder, parameterTarget } from "./targets.ts";

const NUDGE_BEATS = 1 / 32;
const MAX_SPEED = 16;

const button = (press: () => void): ControlTarget => ({ type: "button", press });

function booleanSwitch<Name extends string>(owner: Record<Name, boolean>, name: Name): ControlTarget {
  return { type: "switch", get: () => owner[name], set: (isOn) => void Object.assign(owner, { [name]: isOn }) };
}

function speedKnob(deck: Deck): ControlTarget {
  // The speed snaps to a nearby power of two, since a knob has no exact middle and only those speeds stay on the beat.
  const set = (speed: number): void => {
    const powerOfTwo = 2 ** Math.round(Math.log2(speed));
    deck.speed = clamp(Math.abs(speed - powerOfTwo) < 0.02 ? powerOfTwo : speed, 0, MAX_SPEED);
  };
  return { type: "knob", range: [0, 2], get: () => deck.speed, set };
}

function actionsOf(live: LivePerformance, player: ParameterHolder): Record<Action, ControlTarget> {
  const { mixer } = live;
  const { metronome } = mixer;
  const [a, b] = mixer.decks;
  const setBpm = (bpm: number): void => {
    metronome.follow("manual");
    metronome.setBpm(bpm, live.now);
  };
  return {
    crossfader: { type: "knob", range: [0, 1], get: () => mixer.mix, set: (mix) => void Object.assign(mixer, { mix }) },
    autofade: button(() => mixer.autofade()),
    blackout: booleanSwitch(mixer, "isBlack"),
    freeze: booleanSwitch(mixer, "isFrozen"),
    release: button(() => player.release()),
    limiter: {
      type: "switch",
      get: () => live.outputSettings.limitsFlashes,
      set: (limiter) => live.changeSet({ limiter }),
    },
    take: booleanSwitch(live.takes, "isRecording"),
    bpm: { type: "knob", range: [60, 187], get: () => metronome.bpm, set: setBpm },
    tap: button(() => metronome.tap(live.now)),
    resync: button(() => metronome.resync(live.now)),
    halve: button(() => metronome.scale(0.5, live.now)),
    double: button(() => metronome.scale(2, live.now)),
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

/** The control for one of the names in `CONTROL_TARGETS`. */
export function targetOf(live: LivePerformance, player: ParameterHolder, name: string): ControlTarget {
  const action = ACTIONS.find((each) => each === name);
  if (action) return actionsOf(live, player)[action];
  const padAction = PAD_ACTIONS.find((each) => name.startsWith(`${each}/`));
  if (!padAction) return parameterTarget(name, player);
  const { onAir, offAir, decks } = live.mixer;
  const deck = { launch: onAir, cue: offAir, "a/launch": decks[0], "b/launch": decks[1] }[padAction];
  const padNumber = Number(name.slice(padAction.length + 1));
  return button(() => live.launch(deck, padNumber - 1));
}
