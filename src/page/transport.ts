import type { Player } from "../player/player.ts";
import { formatTime } from "../timeline/model/time.ts";
import { button, element, icon, iconButton, setText } from "../ui/dom.ts";
import type { Actions } from "./commands.ts";

function scrubber(player: Player): HTMLInputElement {
  const slider = element("input", { type: "range", min: "0", step: "any", ariaLabel: "Time" });
  let resumes = false;
  slider.addEventListener("input", () => player.seek(slider.valueAsNumber));
  slider.addEventListener("pointerdown", () => {
    resumes = player.playing;
    player.pause();
  });
  slider.addEventListener("pointerup", () => {
    if (resumes && player.time < player.timeline.duration) player.play();
    resumes = false;
  });
  return slider;
}

/** Adds the bar along the bottom. Returns the function that refreshes the bar, to be called at each animation frame. */
export function mountTransport(player: Player, actions: Actions): () => void {
  const play = iconButton("play", "Play", () => (player.playing ? player.pause() : player.play()), "Space");
  const loop = iconButton(
    "loop",
    "Loop",
    () => {
      player.looping = !player.looping;
    },
    "L",
  );
  const slider = scrubber(player);
  const time = element("span", { className: "time" });
  const title = element("span", { className: "title" });
  const release = button("", () => player.release(), {
    className: "release",
    title: "Give these back to the timeline (0)",
  });
  const row = element(
    "div",
    {},
    play,
    loop,
    time,
    title,
    release,
    iconButton("edit", "Edit", actions.openStudio, "E"),
    iconButton("live", "Play live", actions.openLiveDesk, "V"),
    iconButton("record", "Record", actions.toggleRecordDialog, "R"),
    iconButton("gallery", "Gallery", actions.toggleGallery, "G"),
    iconButton("panel", "Parameters", actions.togglePanel, "P"),
    iconButton("help", "Keys", actions.toggleHelp, "?"),
    iconButton("fullscreen", "Fullscreen", actions.toggleFullscreen, "F"),
  );
  document.body.append(element("nav", { className: "transport", ariaLabel: "Playback" }, slider, row));

  return () => {
    const { duration } = player.timeline;
    const label = player.playing ? "Pause" : "Play";
    if (play.ariaLabel !== label) {
      Object.assign(play, { ariaLabel: label, title: `${label} (Space)` }).replaceChildren(
        icon(player.playing ? "pause" : "play"),
      );
    }
    loop.ariaPressed = String(player.looping);
    slider.max = String(duration);
    slider.valueAsNumber = player.time;
    slider.style.setProperty("--played", `${(100 * player.time) / duration}%`);
    setText(time, `${formatTime(player.time, 1)} / ${formatTime(duration, 1)}`);
    setText(title, player.timeline.title ?? "");
    const held = Object.keys(player.held);
    release.hidden = held.length === 0;
    setText(release, `Release ${held.length > 3 ? `${held.length} parameters` : held.join(", ")}`);
  };
}
