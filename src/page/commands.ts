import type { Player } from "../player/player.ts";

/** What the keys and the buttons can ask of the page. */
export interface Actions {
  fullscreen(): void;
  gallery(): void;
  edit(): void;
  perform(): void;
  panel(): void;
  record(): void;
  help(): void;
  findMinibrot(): void;
  openFile(): void;
}

export interface KeyCommand {
  /** Values of KeyboardEvent.key, letters in lower case. */
  readonly keys: readonly string[];
  readonly shownAs: string;
  readonly help: string;
  /** `index` tells which of the keys it was. */
  run(index: number, withShift: boolean): void;
}

export const GESTURES = [
  { shownAs: "Space", help: "Play or pause" },
  { shownAs: "Space mouse", help: "Hold Space and move to steer c; click to lock it" },
  { shownAs: "Drag", help: "Pan" },
  { shownAs: "Wheel Pinch", help: "Zoom at the pointer" },
];

const SEEK_SECONDS = { plain: 1, shift: 10 };

/** Every key but Space, once: for the keyboard and for the help. */
export function keyCommands(player: Player, actions: Actions): KeyCommand[] {
  const letter = (key: string, help: string, run: () => void): KeyCommand => ({
    keys: [key],
    shownAs: key.toUpperCase(),
    help,
    run,
  });
  const stepFrame = (index: number): void => {
    const { fps } = player.timeline;
    player.pause();
    player.seek((Math.round(player.time * fps) + (index ? 1 : -1)) / fps);
  };
  return [
    {
      keys: ["ArrowLeft", "ArrowRight"],
      shownAs: "← →",
      help: "Back or on a second; with Shift, ten",
      run: (index, withShift) =>
        player.seek(player.time + (index ? 1 : -1) * SEEK_SECONDS[withShift ? "shift" : "plain"]),
    },
    { keys: [",", "."], shownAs: ", .", help: "Back or on a frame", run: stepFrame },
    {
      keys: ["Home", "End"],
      shownAs: "Home End",
      help: "To the start or the end",
      run: (index) => player.seek(index * player.timeline.duration),
    },
    letter("l", "Loop", () => {
      player.looping = !player.looping;
    }),
    {
      keys: ["0", "Backspace"],
      shownAs: "0",
      help: "Give what you changed back to the timeline",
      run: () => player.release(),
    },
    letter("f", "Fullscreen (or double-click)", actions.fullscreen),
    letter("e", "Edit in the studio", actions.edit),
    letter("v", "Play live, with decks and a controller", actions.perform),
    letter("p", "Parameters", actions.panel),
    letter("m", "Find the minibrot nearest to the pointer", actions.findMinibrot),
    letter("g", "Gallery", actions.gallery),
    letter("o", "Open a timeline (or drop one here)", actions.openFile),
    letter("r", "Record", actions.record),
    letter("?", "These keys", actions.help),
  ];
}
