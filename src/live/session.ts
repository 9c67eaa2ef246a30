import type { Player } from "../player/player.ts";
import type { Notices } from "../ui/notices.ts";
import { targetOf } from "./actions.ts";
import { MidiInput } from "./midi/input.ts";
import type { MixerState } from "./mixer-state.ts";
import type { LivePerformance } from "./performance.ts";
import type { ControlTarget } from "./targets.ts";

/** What the live desk's panels, keys and OSC handlers share: a performance, the player that shows it, and MIDI. */
export class LiveSession {
  readonly live: LivePerformance;
  readonly player: Player;
  readonly notices: Notices;
  readonly midi: MidiInput;

  constructor(live: LivePerformance, player: Player, notices: Notices) {
    this.live = live;
    this.player = player;
    this.notices = notices;
    this.midi = new MidiInput(live, (name) => this.target(name));
  }

  /** The control for one of the names in `CONTROL_TARGETS`. */
  target(name: string): ControlTarget {
    return targetOf(this.live, this.player, name);
  }

  /** Advances the performance to the present without drawing, for a page that gets no animation frames. */
  advance(): MixerState {
    const { now } = this.live;
    this.midi.advanceTo(now);
    return this.live.advanceTo(now, this.player.drawableOverrides());
  }

  connectMidi(): void {
    this.notices.attempt(() => this.midi.connect());
  }

  toggleMidiLearn(): void {
    const { isLearning, awaitsControl } = this.midi;
    isLearning.value = !isLearning.peek();
    awaitsControl.value = false;
    if (isLearning.peek()) this.connectMidi();
  }
}
