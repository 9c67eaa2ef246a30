import { type Command, command } from "../ui/keyboard.ts";
import type { LiveSession } from "./session.ts";
import { press } from "./targets.ts";

/** What the panels and the keys can ask of the live desk. */
export interface DeskActions {
  save(): void;
  addFiles(): void;
  openOutput(): void;
  fullscreen(): void;
  openTake(): void;
  help(): void;
  close(): void;
}

const FADER_STEP = 0.05;

/** The live desk's keyboard shortcuts. */
export function liveCommands(session: LiveSession, actions: DeskActions): Command[] {
  const { mixer } = session.live;
  const act = (name: string): void => press(session.target(name));
  const deck = (withShift: boolean): string => ((mixer.onAir === mixer.decks[0]) !== withShift ? "a" : "b");
  const pressing = (keys: string, help: string, ...names: string[]): Command =>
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
    pressing("x", "Fade to the other deck over a bar", "autofade"),
    pressing("b", "Blackout", "blackout"),
    pressing("Space", "Freeze", "freeze"),
    command("h", "Hold the deck; with Shift, the other", (_, other) => act(`${deck(other)}/hold`)),
    command("r", "Reverse the deck; with Shift, the other", (_, other) => act(`${deck(other)}/reverse`)),
    pressing("t", "Tap the tempo", "tap"),
    pressing("s", "Resync: this is the first beat of a bar", "resync"),
    pressing(", .", "Nudge the beat back or on", "nudge/back", "nudge/on"),
    pressing("[ ]", "Halve or double the tempo", "halve", "double"),
    pressing("Backspace", "Give the parameters back to the timelines", "release"),
    pressing("k", "Start or end a take", "take"),
    command("m", "MIDI learn", () => session.toggleMidiLearn()),
    command("o", "Output window", actions.openOutput),
    command("f", "Fullscreen, with the picture alone", actions.fullscreen),
    command("Ctrl+s", "Save the set", actions.save),
    command("?", "These keys", actions.help),
  ];
}
