import { TaskQueue } from "../base/task-queue.ts";
import { isImportable, isPaletteFile, isPictureFile } from "../import/extensions.ts";
import type { LiveDesk, SetSource } from "../live/desk.tsx";
import type { Player } from "../player/player.ts";
import { openShow, type Show } from "../player/show.ts";
import { linkTo } from "../storage/link.ts";
import type { Studio } from "../studio/studio.tsx";
import { readSet } from "../timeline/format/set.ts";
import { copyOrShow } from "../ui/clipboard.ts";
import type { Notices } from "../ui/notices.ts";
import type { Palette } from "../values/palette.ts";
import type { PictureUse } from "./drop-zones.ts";
import type { ServedFile } from "./served-file.ts";
import {
  blankShow,
  defaultSetFor,
  hasMissingFile,
  hasTimelineFile,
  readFrom,
  setFromFiles,
  shippedShow,
  showFromEmbedded,
  showFromFiles,
  type TimelineSource,
} from "./shows.ts";

/** What the studio and the live desk need from the page. */
interface PageParts {
  /** The parameter panel. */
  readonly parameters: HTMLElement;
  openFile(): void;
  findLoop(): void;
  record(): void;
}

/** The studio starts at time 0 if the player has played fewer seconds than this, as it has just after loading. */
const JUST_STARTED_SECONDS = 0.5;

/**
 * Decides which show is open, and whether the player, the studio or the live desk shows it. The code of the studio and
 * of the desk is fetched when it is first needed.
 */
export class DocumentController {
  readonly #player: Player;
  readonly #notices: Notices;
  readonly #page: PageParts;
  /**
   * Opening anything takes several awaits. The public methods take turns, so that none acts on a state which another
   * has changed, and a double click opens one studio. The private methods run inside such a turn.
   */
  readonly #tasks = new TaskQueue();
  #show: Show;
  /** The file that the command serves, for as long as that file is the open show. */
  #served: ServedFile | undefined;
  /** The studio keeps its undo history while it is hidden, until another show is opened. */
  #studio: Studio | undefined;
  #liveDesk: LiveDesk | undefined;

  constructor(player: Player, first: Show, notices: Notices, page: PageParts) {
    this.#player = player;
    this.#notices = notices;
    this.#page = page;
    this.#show = first;
    this.#play(first);
  }

  /** The open show, with the studio's edits. */
  get current(): Show {
    return this.#studio?.edited ?? this.#show;
  }

  /** The studio, while it is on the screen. */
  get studio(): Studio | undefined {
    return this.#studio?.isShown ? this.#studio : undefined;
  }

  /** Whether neither the studio nor the live desk is on the screen. */
  get isPlayerOnly(): boolean {
    return !this.studio && !this.#liveDesk;
  }

  /** What a picture can become in the present workspace. The first is what it becomes unless the user chooses. */
  get pictureUses(): readonly PictureUse[] {
    if (this.#liveDesk) return ["file", "palette"];
    return this.studio ? ["title", "trap", "palette"] : ["palette"];
  }

  /** Plays another show from its beginning, in place of the open one. */
  start(show: Show): Promise<void> {
    return this.#tasks.run(() => this.#start(show));
  }

  /** With `resumes`, the studio opens the work that was last left unsaved in this browser, if there is any. */
  openStudio(resumes = false): Promise<void> {
    return this.#tasks.run(() => this.#openStudio(resumes));
  }

  /** Plays a set. Without a `source`, the set is made of the open show and the shipped timelines. */
  openLiveDesk(source?: SetSource, served?: ServedFile): Promise<void> {
    return this.#tasks.run(() => this.#openLiveDesk(source, served));
  }

  /** Opens files that the user has dropped or picked, or adds them to the studio's timeline or the desk's bank. */
  openFiles(files: readonly File[], pictureUse?: PictureUse): Promise<void> {
    return this.#tasks.run(() => this.#openFiles(files, pictureUse ?? this.pictureUses[0]));
  }

  /** Reloads the served file whenever it changes. `isOpen` is false if the file was broken when the page loaded. */
  watchFile(served: ServedFile, isOpen: boolean): void {
    let awaitsFirstOpen = !isOpen;
    this.#served = isOpen ? served : undefined;
    const reload = async (): Promise<void> => {
      const studio = this.#studio;
      if (this.#served && studio) {
        await studio.handleFileChange();
        if (!studio.isShown) this.#load(studio.edited);
      } else if (this.#served || (awaitsFirstOpen && !studio)) {
        this.#load(await served.open());
        this.#notices.clearError();
        this.#served = served;
        awaitsFirstOpen = false;
      }
    };
    served.onChange(() => this.#notices.attempt(() => this.#tasks.run(reload)));
  }

  async #openLiveDesk(source?: SetSource, served?: ServedFile): Promise<void> {
    const { LiveDesk } = await import("../live/desk.tsx");
    // A broken set throws here, before anything is closed for it.
    if (source) readSet(source.text, source.name);
    if (this.#liveDesk && !(source && (await this.#liveDesk.close()))) return;
    this.#liveDesk = undefined;
    if (this.studio) this.#closeStudio();
    const { parameters, openFile } = this.#page;
    const onClose = (take?: TimelineSource): void => {
      this.#liveDesk = undefined;
      // A page that was opened on a set has no show of its own to return to.
      if (served && !take) this.#notices.attempt(async () => this.start(await shippedShow()));
      this.#player.release();
      this.#player.play();
      this.#setAddress();
      if (take) this.#notices.attempt(() => this.#tasks.run(() => this.#editTake(take)));
    };
    const host = { player: this.#player, notices: this.#notices, parameters, openFile, onClose };
    const desk = await LiveDesk.open(source ?? defaultSetFor(this.#show), served, host);
    this.#liveDesk = desk;
    served?.onChange(() => this.#liveDesk === desk && this.#notices.attempt(() => desk.handleFileChange()));
    if (!source) this.#setAddress("live");
  }

  async #editTake({ name, text, files }: TimelineSource): Promise<void> {
    await this.#start(await openShow(name, text, readFrom(files)));
    await this.#openStudio();
  }

  async #start(show: Show): Promise<void> {
    if (this.#studio && !(await this.#studio.mayClose())) return this.#openStudio();
    const wasEditing = this.studio !== undefined;
    this.#studio?.hide();
    this.#studio = undefined;
    this.#served = undefined;
    this.#play(show);
    this.#notices.clearError();
    if (wasEditing) await this.#openStudio();
  }

  async #openFiles(files: readonly File[], pictureUse: PictureUse | undefined): Promise<void> {
    if (pictureUse === "trap" && this.studio && files[0]) return this.studio.addTrapFile(files[0]);
    const set = await setFromFiles(files);
    if (set) return this.#openLiveDesk(set);
    if (this.#liveDesk) await this.#liveDesk.addFiles(files);
    const hasTimeline = hasTimelineFile(files) || hasMissingFile(files);
    // A palette that comes with a timeline is a file that the timeline names, and is not imported.
    const importable = files.filter(({ name }) => isImportable(name) && !(hasTimeline && isPaletteFile(name)));
    if (importable.length > 0 && (this.#liveDesk || !hasTimeline)) return this.#import(importable);
    const picture =
      pictureUse === "palette" &&
      !hasTimeline &&
      files.find(({ name, type }) => isPictureFile(name) || type.startsWith("image/"));
    const embedded = !this.#liveDesk && (await showFromEmbedded(files, !this.studio && !picture));
    if (embedded) return this.#start(embedded);
    if (picture) return this.#takeColors(picture);
    if (this.#liveDesk) return;
    if (this.studio && !hasTimelineFile(files)) return this.studio.addFiles(files);
    await this.#start(await showFromFiles(files));
  }

  /** Imports other programs' files. A palette colours the open show. A location replaces the show, or gets a pad. */
  async #import(files: readonly File[]): Promise<void> {
    const { importFiles } = await import("./importing.ts");
    const { timelines, palette, warnings } = await importFiles(files);
    const [first, second] = timelines;
    if (palette) this.#setPalette(palette);
    else if (first) await (this.#liveDesk?.addFiles(timelines) ?? this.#start(await showFromFiles([first])));
    const lines = second && !this.#liveDesk ? [`Only the first is opened: ${first?.name}.`, ...warnings] : warnings;
    if (lines.length > 0) this.#notices.warn(lines.join("\n"));
  }

  async #takeColors(picture: File): Promise<void> {
    const { paletteOfFile } = await import("../ui/picture-palette.ts");
    const palette = await paletteOfFile(picture);
    this.#notices.clearError();
    this.#setPalette(palette);
    const reason = this.#liveDesk ? "" : ", which carries no timeline";
    this.#notices.hint(`The palette is taken from ${picture.name}${reason}.`);
  }

  #setPalette(palette: Palette): void {
    if (this.studio) this.studio.enter({ palette });
    else this.#player.hold({ palette });
  }

  async #openStudio(resumes = false): Promise<void> {
    // The request was made while the live desk was still loading.
    if (this.#liveDesk) return;
    const player = this.#player;
    player.pause();
    const { Studio, loadLatestUnsaved } = await import("../studio/studio.tsx");
    const unsaved = resumes ? await loadLatestUnsaved().catch(() => undefined) : undefined;
    if (unsaved) this.#load(await openShow(unsaved.name, unsaved.savedText, readFrom(unsaved.files)));
    const saveTarget = this.#served?.isReadOnly ? undefined : this.#served;
    this.#studio ??= await Studio.open(this.#show, saveTarget, player, this.#notices, {
      openFile: this.#page.openFile,
      export: this.#page.record,
      findLoop: this.#page.findLoop,
      startNew: () => this.#notices.attempt(async () => this.start(await blankShow())),
      copyLink: () => this.#notices.attempt(() => this.#copyLink()),
      close: () => this.#closeStudio(),
    });
    if (player.time < JUST_STARTED_SECONDS) player.seek(0);
    this.#studio.show();
    this.#setAddress("edit");
  }

  #closeStudio(): void {
    this.#studio?.hide();
    this.#load(this.current);
    this.#player.play();
    this.#setAddress();
  }

  /** Writes the workspace into the URL's fragment, so that a reload opens the same workspace. */
  #setAddress(workspace?: "edit" | "live"): void {
    const link = /timeline=[\w-]+/.exec(location.hash)?.[0];
    const fragment = [link, workspace].filter(Boolean).join("&");
    history.replaceState(null, "", fragment ? `#${fragment}` : location.pathname);
  }

  async #copyLink(): Promise<void> {
    const { url, omitted } = await linkTo(this.current);
    const outcome = (await copyOrShow("Link", url)) ? "Link copied." : "Copy the link from here.";
    this.#notices.hint(omitted.length > 0 ? `${outcome} ${omitted.join(", ")} did not fit: send that too.` : outcome);
  }

  #play(show: Show): void {
    this.#load(show);
    this.#player.looping = show.timeline.loop;
    this.#player.seek(0);
    this.#player.precalculate();
    this.#player.play();
  }

  /** Swaps the show, and leaves the playhead where it is. */
  #load(show: Show): void {
    this.#show = show;
    this.#player.load(show);
    document.title = [...new Set([show.timeline.title ?? show.name, "Escapement"])].join(" – ");
  }
}
