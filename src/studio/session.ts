import { batch, computed, signal } from "@preact/signals";
import type { Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import type { Player } from "../player/player.ts";
import type { Scene } from "../scene/parameters.ts";
import { shotSceneAt } from "../timeline/evaluate/scene-at.ts";
import { mapScopes } from "../timeline/model/timeline.ts";
import type { Notices } from "../ui/notices.ts";
import type { Id, Time } from "./document/draft.ts";
import { type Lane, lanesOf, type Owner, ownerOf, ownersOf, shotAt } from "./document/owners.ts";
import type { Editor } from "./editor.ts";
import { type Selection, selectedIn } from "./edits/keys.ts";
import type { Keeper } from "./storage/keeper.ts";

const NOTHING: Selection = new Set();

/** What the panels share while one timeline is open, apart from the timeline itself. */
export class Session {
  readonly editor: Editor;
  readonly keeper: Keeper;
  readonly player: Player;
  readonly notices: Notices;

  readonly time = signal(0);
  readonly isPlaying = signal(false);
  /** The in and out points. */
  readonly range = signal<Vector | undefined>(undefined);
  /** The seconds that the lanes show. */
  readonly view;

  readonly selection = signal(NOTHING);
  /** The shot, title or marker that is selected. */
  readonly blockId = signal<Id | undefined>(undefined);
  /** The lane whose curve is shown. */
  readonly focus = signal<{ readonly ownerId: Id; readonly name: string } | undefined>(undefined);
  /** Values of keyed parameters that were changed by hand, and are in no key yet. */
  readonly unkeyed = signal<Partial<Scene>>({});
  /** The point whose Julia set is previewed. */
  readonly hovered = signal<Scene["c"] | undefined>(undefined);

  readonly autoKeys = signal(false);
  readonly snaps = signal(true);
  readonly showsCurve = signal(false);
  readonly prefersBeats = signal(true);
  /** Whether edits go to the shot at the playhead, and not to the timeline round it. */
  readonly editsShot = signal(true);

  readonly owners = computed(() => ownersOf(this.editor.draft.value));
  readonly block = computed(() => ownerOf(this.editor.draft.value, this.blockId.value));
  readonly shot = computed(() => shotAt(this.editor.draft.value, this.time.value));
  readonly selected = computed(() => selectedIn(this.editor.draft.value, this.selection.value));
  readonly lanes = computed((): Lane[] => {
    const title = this.block.value?.kind === "title" ? this.block.value : undefined;
    return [title, this.shot.value, this.owners.value.timeline].flatMap((owner) => (owner ? lanesOf(owner) : []));
  });
  readonly focusedLane = computed((): Lane | undefined => {
    const lanes = this.lanes.value;
    const focus = this.focus.value;
    return lanes.find(({ owner, name }) => owner.id === focus?.ownerId && name === focus.name) ?? lanes[0];
  });
  readonly #undriven = computed(() => mapScopes(this.editor.timeline, (scope) => ({ ...scope, drivers: {} })));
  /** The values at the playhead before any driver, which are those that a key would hold. */
  readonly scene = computed(
    (): Scene => ({ ...shotSceneAt(this.#undriven.value, this.time.value), ...this.unkeyed.value }),
  );
  /** Seconds, where the ruler is in beats. */
  readonly beat = computed(() => {
    const { bpm } = this.owners.value.timeline.tempo;
    return bpm && this.prefersBeats.value ? 60 / bpm : undefined;
  });

  constructor(editor: Editor, keeper: Keeper, player: Player, notices: Notices) {
    this.editor = editor;
    this.keeper = keeper;
    this.player = player;
    this.notices = notices;
    this.view = signal<Vector>([0, editor.timeline.duration]);
  }

  /** The spelling for a new time: in beats, if the ruler is and the time is on a sixteenth. */
  spellingAt(time: number): Time {
    const sixteenths = (4 * (time - this.owners.peek().timeline.tempo.beatOffset)) / (this.beat.peek() ?? Number.NaN);
    return Math.abs(sixteenths - Math.round(sixteenths)) < 1e-3 ? "0b" : 0;
  }

  /** Where an edit of a scene's parameter goes. One that only the timeline keys is edited there. */
  ownerFor(name: string): Owner {
    const { timeline } = this.owners.value;
    const shot = this.shot.value;
    if (!shot || !this.editsShot.value) return timeline;
    const isShots = shot.written.tracks?.[name] || shot.written.scene?.[name] !== undefined;
    return isShots || !timeline.written.tracks?.[name] ? shot : timeline;
  }

  save(): void {
    const names = Object.keys(this.unkeyed.peek()).join(", ");
    this.keeper.save(names && `What is not keyed yet (${names}) is not in the file: press K first.`);
  }

  /** Audibly, while paused. */
  seek(time: number): void {
    this.player.scrub(clamp(time, 0, this.editor.timeline.duration));
    this.follow();
  }

  togglePlaying(): void {
    this.player[this.player.playing ? "pause" : "play"]();
    // A key belongs on a frame.
    const { fps } = this.editor.timeline;
    if (!this.player.playing) this.player.seek(Math.round(this.player.time * fps) / fps);
    this.follow();
  }

  /** Takes over the player's time, and turns the page of the lanes if the playhead has left it. */
  follow(): void {
    const { time, playing } = this.player;
    const [from, to] = this.view.peek();
    batch(() => {
      if (time !== this.time.peek() && (time < from || time > to)) this.showTimes(time - 0.05 * (to - from), to - from);
      this.time.value = time;
      this.isPlaying.value = playing;
    });
  }

  showTimes(from: number, length: number): void {
    const { end } = this.owners.peek().timeline;
    // Keys may lie past the end.
    const whole = this.lanes.peek().reduce((most, { keys }) => Math.max(most, keys.at(-1)?.time ?? 0), end);
    const shown = clamp(length, Math.min(0.1, whole), whole);
    const first = clamp(from, 0, whole - shown);
    this.view.value = [first, first + shown];
  }

  zoomTimes(factor: number, about: number): void {
    const [from, to] = this.view.peek();
    const length = Math.max((to - from) / factor, 0.1);
    this.showTimes(about - ((about - from) * length) / (to - from), length);
  }

  select(keys: Iterable<Id>, lane?: Lane): void {
    batch(() => {
      this.selection.value = new Set(keys);
      if (lane) this.focus.value = { ownerId: lane.owner.id, name: lane.name };
      // A title's lanes show only while it is selected.
      if (!this.selected.peek().some(({ owner }) => owner.id === this.blockId.peek())) this.blockId.value = undefined;
    });
  }

  selectBlock(id: Id | undefined): void {
    batch(() => {
      this.selection.value = NOTHING;
      this.blockId.value = id;
    });
  }
}
