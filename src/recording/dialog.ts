import { decodeText } from "../base/decode-text.ts";
import { messageOf } from "../base/failure.ts";
import { type Clip, hasSoundTrack, planClip } from "../export/plan/clip.ts";
import { isImageSequence } from "../export/plan/formats.ts";
import { describeProgress } from "../export/plan/progress.ts";
import type { Player } from "../player/player.ts";
import type { Show } from "../player/show.ts";
import { textAssetPaths } from "../timeline/format/assets.ts";
import { embed } from "../timeline/format/embedded.ts";
import { withHeld } from "../timeline/model/timeline.ts";
import { titleAssetFiles } from "../titles/assets.ts";
import { copyButton } from "../ui/clipboard.ts";
import { button, dialog, element, setText, toggleDialog } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { commandLineFor } from "./command-line.ts";
import { RecordForm } from "./form.ts";
import { recordInWorker } from "./record-in-worker.ts";
import { clearScratchFiles } from "./scratch-file.ts";

function keepPageOpen(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

/** The Record button's dialog: settings, progress and Cancel. It records the timeline with the held parameters. */
export class RecordDialog {
  readonly #player: Player;
  readonly #source: () => Pick<Show, "name" | "text">;
  readonly #form = new RecordForm();
  readonly #command = element("textarea", {
    readOnly: true,
    rows: 3,
    ariaLabel: "The same as a command, once the timeline is saved",
    title: "The same as a command, once the timeline is saved",
  });
  readonly #bar = element("progress", { hidden: true, ariaLabel: "Progress" });
  readonly #status = element("p", { role: "status" });
  readonly #start = element("button", { type: "submit", className: "primary" }, "Record");
  readonly #cancel = button("Cancel", () => this.#recording?.abort(), { hidden: true });
  readonly #dialog: HTMLDialogElement;
  #recording: AbortController | undefined;

  constructor(player: Player, source: () => Pick<Show, "name" | "text">) {
    this.#player = player;
    this.#source = source;

    const form = element(
      "form",
      {},
      this.#form.fields,
      element("div", { className: "command" }, this.#command, copyButton(this.#command)),
      this.#bar,
      element("footer", {}, this.#status, this.#cancel, this.#start),
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.#record();
    });
    this.#dialog = dialog("record", "Record a clip", form);

    for (const type of ["input", "change"]) form.addEventListener(type, () => this.#showCommand());
    void clearScratchFiles();
  }

  /** Opens or closes the dialog. Closing it leaves a recording running. */
  toggle(): void {
    if (!this.#recording) this.#form.fill(this.#player.timeline, this.#player.range);
    this.#showCommand();
    toggleDialog(this.#dialog);
  }

  #showCommand(): void {
    const { timeline, held } = this.#player;
    try {
      this.#command.value = commandLineFor(this.#source().name, this.#form.read(timeline), held);
    } catch (error) {
      this.#command.value = messageOf(error);
    }
  }

  async #record(): Promise<void> {
    const player = this.#player;
    const wasPlaying = player.playing;
    const recording = new AbortController();
    const warnings: string[] = [];
    const showStatus = (text: string): void => setText(this.#status, [text, ...warnings].join("\n"));
    this.#status.className = "";
    try {
      const warn = (warning: string): void => void warnings.push(warning);
      const clip = planClip(withHeld(player.timeline, player.held), this.#form.read(player.timeline), warn);
      this.#setRecording(recording);
      // The player pauses so that the recording gets the whole GPU.
      player.pause();
      showStatus(await this.#save(clip, showStatus, warn, recording.signal));
    } catch (error) {
      warnings.length = 0;
      showStatus(recording.signal.aborted ? "Cancelled. Nothing was saved." : messageOf(error));
      this.#status.className = recording.signal.aborted ? "" : "failed";
      if (!this.#dialog.open) this.#dialog.showModal();
    } finally {
      this.#setRecording(undefined);
      if (wasPlaying) player.play();
    }
  }

  async #save(
    clip: Clip,
    showStatus: (text: string) => void,
    warn: (text: string) => void,
    signal: AbortSignal,
  ): Promise<string> {
    const name = `${this.#source().name.replace(/\.\w+$/, "")}.${isImageSequence(clip.format) ? "zip" : clip.format}`;
    let startedAt: number | undefined;
    const showProgress = (frames: number): void => {
      startedAt ??= performance.now();
      this.#bar.value = frames / clip.frames;
      showStatus(describeProgress(frames, clip.frames, (performance.now() - startedAt) / 1000));
    };
    this.#bar.value = 0;
    showStatus("Starting…");
    const { sound, files: all } = this.#player.show;
    const files = Object.fromEntries(
      titleAssetFiles(clip.timeline).map(({ path }) => [path, all?.[path] ?? new Uint8Array()]),
    );
    const textOf = (path: string): string | undefined => {
      const bytes = textAssetPaths(clip.timeline).includes(path) && all?.[path];
      return bytes ? decodeText(bytes) : undefined;
    };
    const embedded = embed(this.#source().text, textOf, this.#player.held, hasSoundTrack(clip) && clip.from === 0);
    const file = await recordInWorker({ ...clip, sound, files, embedded }, showProgress, warn, signal);
    signal.throwIfAborted();
    download(file, name);
    return `Saved ${name}, ${(file.size / 1e6).toFixed(1)} MB.`;
  }

  #setRecording(recording: AbortController | undefined): void {
    this.#recording = recording;
    this.#form.fields.disabled = this.#start.hidden = recording !== undefined;
    this.#bar.hidden = this.#cancel.hidden = recording === undefined;
    window[recording ? "addEventListener" : "removeEventListener"]("beforeunload", keepPageOpen);
  }
}
