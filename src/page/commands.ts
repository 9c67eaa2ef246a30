import type { Player } from "../player/player.ts";
import type { Steering } from "../player/steering.ts";
import type { HelpEntry } from "../ui/help.ts";
import { type Command, command } from "../ui/keyboard.ts";

/** What the player's keys and buttons can ask of the page. */
export interface Actions {
  toggleFullscreen(): void;
  toggleGallery(): void;
  openStudio(): void;
  openLiveDesk(): void;
  togglePanel(): void;
  toggleRecordDialog(): void;
  toggleHelp(): void;
  findMinibrot(): void;
  findLoop(): void;
  runSelfTest(): void;
  openFile(): void;
}

const GESTURES: readonly HelpEntry[] = [
  { shownAs: "Space mouse", help: "Hold Space and move to steer c; click to lock it" },
  { shownAs: "Drag", help: "Pan, or turn a sphere. With Shift, circle a landscape" },
  { shownAs: "Wheel Pinch", help: "Zoom at the pointer" },
];

const SEEK_SECONDS = { plain: 1, shift: 10 };

/** The player's keyboard shortcuts. Space is the first. */
export function playerCommands(player: Player, steering: Steering, actions: Actions): Command[] {
  const seekBy = (index: number, withShift: boolean): void =>
    player.seek(player.time + (index ? 1 : -1) * SEEK_SECONDS[withShift ? "shift" : "plain"]);
  const stepFrame = (index: number): void => {
    const { fps } = player.timeline;
    player.pause();
    player.seek((Math.round(player.time * fps) + (index ? 1 : -1)) / fps);
  };
  return [
    { ...command("Space", "Play or pause", () => steering.keyDown()), onKeyUp: () => steering.keyUp() },
    command("ArrowLeft ArrowRight", "Back or on a second; with Shift, ten", seekBy, "← →"),
    command(", .", "Back or on a frame", stepFrame),
    command("Home End", "To the start or the end", (index) => player.seek(index * player.timeline.duration)),
    command("l", "Loop", () => {
      player.looping = !player.looping;
    }),
    command("0 Backspace", "Give what you changed back to the timeline", () => player.release(), "0"),
    command("f", "Fullscreen (or double-click)", actions.toggleFullscreen),
    command("e", "Edit in the studio", actions.openStudio),
    command("v", "Play live, with decks and a controller", actions.openLiveDesk),
    command("p", "Parameters", actions.togglePanel),
    command("m", "Find the minibrot nearest to the pointer", actions.findMinibrot),
    command("z", "Zoom for ever at the pointer", actions.findLoop),
    { ...command("g", "Gallery", actions.toggleGallery), togglesDialog: "gallery" },
    command("o", "Open a timeline (or drop one here)", actions.openFile),
    { ...command("r", "Record", actions.toggleRecordDialog), togglesDialog: "record" },
    command("t", "Test this GPU", actions.runSelfTest),
    { ...command("?", "These keys", actions.toggleHelp), togglesDialog: "help" },
  ];
}

/** The lines of the player's help: Space, the gestures, and then the other keys. */
export function helpEntries(commands: readonly Command[]): HelpEntry[] {
  return [...commands.slice(0, 1), ...GESTURES, ...commands.slice(1)];
}
