import { isImportable, isPaletteFile } from "../import/extensions.ts";
import type { LiveDesk, SetSource } from "../live/desk.tsx";
import type { Player } from "../player/player.ts";
import { openShow, type Show } from "../player/show.ts";
import { linkTo } from "../storage/link.ts";
import type { Studio } from "../studio/studio.tsx";
import { readSet } from "../timeline/format/set.ts";
import type { Notices } from "../ui/notices.ts";
import type { ServedFile } from "./served-file.ts";
import {
  blankShow,
  defaultSetFor,
  hasMissingFile,
  isTimelineFile,
  readFrom,
  setFromFiles,
  shippedShow,
  showFromEmbedded,
  showFromFiles,
  type TimelineSource,
} from "./shows.ts";

interface Actions {
  readonly parameters: HTMLElement;
  openFile(): void;
  record(): void;
}

/** Which show is open, where it came from, and the studio that edits it, whose code is fetched only when it is wanted. */
export class DocumentController {
  readonly #player: Player;
  readonly #notices: Notices;
  readonly #actions: Actions;
  #show: Show;
  /** The command's file, for as long as that is what is open. */
  #served: ServedFile | undefined;
  #studio: Studio | undefined;
  #liveDesk: LiveDesk | undefined;

  constructor(player: Player, first: Show, notices: Notices, actions: Actions) {
    this.#player = player;
    this.#notices = notices;
    this.#actions = actions;
    this.#show = first;
    this.#play(first);
  }

  /** With whatever has been edited. */
  get current(): Show {
    return this.#studio?.edited ?? this.#show;
  }

  /** While it is on the screen. */
  get studio(): Studio | undefined {
    return this.#studio?.isShown ? this.#studio : undefined;
  }

  /** Whether the player has the page to itself, with no desk round it. */
  get isPlayerOnly(): boolean {
    return !this.studio && !this.#liveDesk;
  }

  /** Plays a set: the one that is given, or one of this show and the shipped ones. */
  async openLiveDesk(source?: SetSource, served?: ServedFile): Promise<void> {
    const { LiveDesk } = await import("../live/desk.tsx");
    if (source) readSet(source.text, source.name);
    if (this.#liveDesk && !(source && (await this.#liveDesk.close()))) return;
    if (this.studio) this.#closeStudio();
    const { parameters, openFile } = this.#actions;
    const onClose = (openFiles?: TimelineSource): void => {
      this.#liveDesk = undefined;
      if (served && !openFiles) this.#notices.attempt(async () => this.start(await shippedShow()));
      this.#player.release();
      this.#player.play();
      this.#setAddress();
      if (openFiles) this.#notices.attempt(() => this.#editTake(openFiles));
    };
    const live = await LiveDesk.open(source ?? defaultSetFor(this.#show), served, {
      player: this.#player,
      notices: this.#notices,
      parameters,
      openFile,
      onClose,
    });
    this.#liveDesk = live;
    served?.onChange(() => this.#liveDesk === live && this.#notices.attempt(() => live.handleFileChange()));
    if (!source) this.#setAddress("live");
  }

  async #editTake({ name, text, files }: TimelineSource): Promise<void> {
    await this.start(await openShow(name, text, readFrom(files)));
    await this.openStudio();
  }

  /** Keeps up with a file, which may not have opened yet. */
  watchFile(served: ServedFile, isOpen: boolean): void {
    let isWanted = !isOpen;
    this.#served = isOpen ? served : undefined;
    const reload = async (): Promise<void> => {
      const studio = this.#studio;
      if (this.#served && studio) {
        await studio.handleFileChange();
        if (!studio.isShown) this.#load(studio.edited);
      } else if (this.#served || (isWanted && !studio)) {
        this.#load(await served.open());
        this.#notices.clearError();
        this.#served = served;
        isWanted = false;
      }
    };
    served.onChange(() => this.#notices.attempt(reload));
  }

  /** Another show in place of this one, from its beginning. */
  async start(show: Show): Promise<void> {
    if (this.#studio && !(await this.#studio.mayClose())) return this.openStudio();
    const wasEditing = this.studio !== undefined;
    this.#studio?.hide();
    this.#studio = undefined;
    this.#served = undefined;
    this.#play(show);
    this.#notices.clearError();
    if (wasEditing) await this.openStudio();
  }

  /** A timeline is opened. In the studio, anything else is added to the one that is there. */
  async openFiles(files: readonly File[]): Promise<void> {
    const set = await setFromFiles(files);
    if (set) return this.openLiveDesk(set);
    if (this.#liveDesk) await this.#liveDesk.addFiles(files);
    const hasTimeline = files.some(isTimelineFile) || hasMissingFile(files);
    // A palette beside a timeline is one that it names.
    const foreign = files.filter(({ name }) => isImportable(name) && !(hasTimeline && isPaletteFile(name)));
    if (foreign.length > 0 && (this.#liveDesk || !hasTimeline)) return this.#import(foreign);
    if (this.#liveDesk) return;
    const embedded = await showFromEmbedded(files, !this.studio);
    if (embedded) return this.start(embedded);
    if (this.studio && !files.some(isTimelineFile)) return this.studio.addFiles(files);
    await this.start(await showFromFiles(files));
  }

  /** A palette goes onto what is showing, and a location takes its place, or in a set gets a pad. */
  async #import(files: readonly File[]): Promise<void> {
    const { timelines, palette, warnings } = await (await import("./importing.ts")).importFiles(files);
    const [first, second] = timelines;
    if (palette && this.studio) this.studio.enter({ palette });
    else if (palette) this.#player.hold({ palette });
    else if (first) await (this.#liveDesk?.addFiles(timelines) ?? this.start(await showFromFiles([first])));
    const said = second && !this.#liveDesk ? [`Only the first is opened: ${first?.name}.`, ...warnings] : warnings;
    if (said.length > 0) this.#notices.warn(said.join("\n"));
  }

  /** `resumes` goes back to whatever was last left unsaved in this browser. */
  async openStudio(resumes = false): Promise<void> {
    const player = this.#player;
    player.pause();
    const { Studio, loadLatestUnsaved } = await import("../studio/studio.tsx");
    const left = resumes ? await loadLatestUnsaved().catch(() => undefined) : undefined;
    if (left) this.#load(await openShow(left.name, left.savedText, readFrom(left.files)));
    this.#studio ??= await Studio.open(
      this.#show,
      this.#served?.isReadOnly ? undefined : this.#served,
      player,
      this.#notices,
      {
        openFile: this.#actions.openFile,
        export: this.#actions.record,
        startNew: () => this.#notices.attempt(async () => this.start(await blankShow())),
        copyLink: () => this.#notices.attempt(() => this.#copyLink()),
        close: () => this.#closeStudio(),
      },
    );
    if (player.time < 0.5) player.seek(0);
    this.#studio.show();
    this.#setAddress("edit");
  }

  #closeStudio(): void {
    this.#studio?.hide();
    this.#load(this.current);
    this.#player.play();
    this.#setAddress();
  }

  /** So that a reload comes back to the same desk. */
  #setAddress(desk?: "edit" | "live"): void {
    const link = /timeline=[\w-]+/.exec(location.hash)?.[0];
    const fragment = [link, desk].filter(Boolean).join("&");
    history.replaceState(null, "", fragment ? `#${fragment}` : location.pathname);
  }

  async #copyLink(): Promise<void> {
    const { url, omitted } = await linkTo(this.current);
    await navigator.clipboard.writeText(url);
    this.#notices.hint(
      omitted.length > 0 ? `Link copied. ${omitted.join(", ")} did not fit: send that too.` : "Link copied.",
    );
  }

  #play(show: Show): void {
    this.#load(show);
    this.#player.looping = show.timeline.loop;
    this.#player.seek(0);
    this.#player.precalculate();
    this.#player.play();
  }

  /** Swaps the timeline under the playhead. */
  #load(show: Show): void {
    this.#show = show;
    this.#player.load(show);
    document.title = [...new Set([show.timeline.title ?? show.name, "Escapement"])].join(" – ");
  }
}
