import { type Command, command } from "../ui/keyboard.ts";
import { press, targetOf } from "./actions.ts";
import type { LivePerformance } from "./performance.ts";

/** What the desk asks of whatever is round it. */
export interface Host {
  save(): void;
  addFiles(): void;
  openOutput(): void;
  fullscreen(): void;
  openTake(): void;
  help(): void;
  close(): void;
}

const FADER_STEP = 0.05;

/** Every key, once: for the keyboard and for the help. */
export function liveCommands(gig: LivePerformance, host: Host): Command[] {
  const { mixer } = gig;
  const act = (name: string): void => press(targetOf(gig, name));
  const deck = (withShift: boolean): string => ((mixer.onAir === mixer.decks[0]) !== withShift ? "a" : "b");
  const each = (keys: string, help: string, ...names: string[]): Command =>
    command(keys, help, (index) => act(names[index] ?? ""));
  const fade = (index: number, isWhole: boolean): void => {
    mixer.mix += (index ? 1 : -1) * (isWhole ? 1 : FADER_STEP);
  };
  return [
    command(
      "1 2 3 4 5 6 7 8 9 0",
      "Launch a pad; with Shift, on the other deck",
      (index, cues) => act(`${cues ? "cue" : "launch"}/${index + 1}`),
      "1…0",
    ),
    command("ArrowLeft ArrowRight", "Crossfade; with Shift, cut", fade, "← →"),
    each("x", "Fade to the other deck over a bar", "autofade"),
    each("b", "Blackout", "blackout"),
    each("Space", "Freeze", "freeze"),
    command("h", "Hold the deck; with Shift, the other", (_, other) => act(`${deck(other)}/hold`)),
    command("r", "Reverse the deck; with Shift, the other", (_, other) => act(`${deck(other)}/reverse`)),
    each("t", "Tap the tempo", "tap"),
    each("s", "Resync: this is the first beat of a bar", "resync"),
    each(", .", "Nudge the beat back or on", "nudge/back", "nudge/on"),
    each("[ ]", "Halve or double the tempo", "halve", "double"),
    each("Backspace", "Give the parameters back to the timelines", "release"),
    each("k", "Start or end a take", "take"),
    command("m", "MIDI learn", () => toggleLearning(gig)),
    command("o", "Output window", host.openOutput),
    command("f", "Fullscreen, with the picture alone", host.fullscreen),
    command("Ctrl+s", "Save the set", host.save),
    command("?", "These keys", host.help),
  ];
}

export function toggleLearning({ midi, notices }: LivePerformance): void {
  midi.isLearning.value = !midi.isLearning.peek();
  midi.awaitsControl.value = false;
  if (midi.isLearning.peek()) notices.attempt(() => midi.connect());
}
