import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Vector } from "../math/geometry.ts";
import { clamp } from "../math/scalar.ts";
import { Overrides } from "../player/overrides.ts";
import type { Player } from "../player/player.ts";
import type { Scene } from "../scene/parameters.ts";
import { shotSceneAt } from "../timeline/evaluate/scene-at.ts";
import { mapScopes } from "../timeline/model/timeline.ts";
import type { Notices } from "../ui/notices.ts";
import type { Id, Time } from "./document/draft.ts";
import {
  type DraftTrack,
  hasOwnParameters,
  type Owner,
  ownerOf,
  ownersOf,
  shotAt,
  tracksOf,
} from "./document/owners.ts";
import type { Editor } from "./editor.ts";
import { type Selection, selectedIn } from "./edits/keys.ts";
import { pictureOfLayer } from "./layers/stack.ts";
import type { SaveController } from "./storage/save-controller.ts";

const NO_SELECTION: Selection = new Set();

/** The state that the studio's panels share while one timeline is open: the playhead, the selection and the view. */
export class Session {
  readonly editor: Editor;
  readonly saveController: SaveController;
  readonly player: Player;
  readonly notices: Notices;

  readonly time = signal(0);
  readonly isPlaying = signal(false);
  /** The in and out points of the range that loops. */
  readonly range = signal<Vector | undefined>(undefined);
  /** The first and the last time that the timeline panel shows, in seconds. */
  readonly view;

  readonly selection = signal(NO_SELECTION);
  /** The shot, title, layer or marker that is selected. */
  readonly blockId = signal<Id | undefined>(undefined);
  /** The layer that the viewport shows by itself. The timeline's ID stands for the picture under the layers. */
  readonly soloId = signal<Id | undefined>(undefined);
  /** The track that the curve editor shows. */
  readonly focus = signal<{ readonly ownerId: Id; readonly name: string } | undefined>(undefined);
  /** Changes to animated parameters that the user has made between keys, and has not keyed yet. */
  readonly overrides = new Overrides((values) => {
    this.#unkeyed.value = values;
  });
  readonly #unkeyed = signal<Partial<Scene>>({});
  /** The values of `overrides`, as a signal. */
  readonly unkeyed: ReadonlySignal<Partial<Scene>> = this.#unkeyed;
  /** The point whose Julia set is previewed. */
  readonly hovered = signal<Scene["c"] | undefined>(undefined);

  readonly autoKeys = signal(false);
  readonly snaps = signal(true);
  readonly showsCurve = signal(false);
  readonly prefersBeats = signal(true);
  /** Whether edits go to the shot at the playhead, and not to the timeline around it. */
  readonly editsShot = signal(true);

  readonly owners = computed(() => ownersOf(this.editor.draft.value));
  readonly block = computed(() => ownerOf(this.editor.draft.value, this.blockId.value));
  readonly shot = computed(() => shotAt(this.editor.draft.value, this.time.value));
  /** The layers at the playhead, from the bottom up, without those of included files. */
  readonly layers = computed(() =>
    this.owners.value.layers.filter(({ parent }) => parent?.kind === "timeline" || parent?.id === this.shot.value?.id),
  );
  /** The selected layer, while it is among those. */
  readonly layer = computed(() => this.layers.value.find(({ id }) => id === this.blockId.value));
  readonly solo = computed(() =>
    [this.owners.value.timeline, ...this.layers.value].find(({ id }) => id === this.soloId.value),
  );
  readonly selected = computed(() => selectedIn(this.editor.draft.value, this.selection.value));
  readonly tracks = computed((): DraftTrack[] => {
    const block = hasOwnParameters(this.block.value) ? this.block.value : undefined;
    return [block, this.shot.value, this.owners.value.timeline].flatMap((owner) => (owner ? tracksOf(owner) : []));
  });
  readonly focusedTrack = computed((): DraftTrack | undefined => {
    const tracks = this.tracks.value;
    const focus = this.focus.value;
    return tracks.find(({ owner, name }) => owner.id === focus?.ownerId && name === focus.name) ?? tracks[0];
  });
  readonly #undriven = computed(() => mapScopes(this.editor.timeline, (scope) => ({ ...scope, drivers: {} })));
  /** The values at the playhead before any driver, which are those that a key would hold. */
  readonly scene = computed(
    (): Scene => ({ ...shotSceneAt(this.#undriven.value, this.time.value), ...this.unkeyed.value }),
  );
  /** The same for the selected layer's picture, or the scene if no layer is selected. */
  readonly picture = computed((): Scene => {
    const layer = this.layer.value;
    return layer ? pictureOfLayer(this.editor.timeline, this.time.value, this.scene.value, layer) : this.scene.value;
  });
  /** The length of a beat in seconds, or undefined unless the ruler is in beats. */
  readonly beat = computed(() => {
    const { bpm } = this.owners.value.timeline.tempo;
    return bpm && this.prefersBeats.value ? 60 / bpm : undefined;
  });

  constructor(editor: Editor, saveController: SaveController, player: Player, notices: Notices) {
    this.editor = editor;
    this.saveController = saveController;
    this.player = player;
    this.notices = notices;
    this.view = signal<Vector>([0, editor.timeline.duration]);
  }

  /** An example of the format for a new time: beats, if the ruler is in beats and the time is on a sixteenth note. */
  timeFormatAt(time: number): Time {
    const sixteenths = (4 * (time - this.owners.peek().timeline.tempo.beatOffset)) / (this.beat.peek() ?? Number.NaN);
    return Math.abs(sixteenths - Math.round(sixteenths)) < 1e-3 ? "0b" : 0;
  }

  /**
   * The owner that an edit of a scene's parameter goes to. A parameter that only the timeline animates is edited there.
   */
  ownerFor(name: string): Owner {
    const { timeline } = this.owners.value;
    const shot = this.shot.value;
    if (!shot || !this.editsShot.value) return timeline;
    const isSetInShot = shot.written.tracks?.[name] || shot.written.scene?.[name] !== undefined;
    return isSetInShot || !timeline.written.tracks?.[name] ? shot : timeline;
  }

  save(): void {
    const names = Object.keys(this.unkeyed.peek()).join(", ");
    this.saveController.save(names && `What is not keyed yet (${names}) is not in the file: press K first.`);
  }

  /** Moves the playhead. While paused, a snippet of the sound plays. */
  seek(time: number): void {
    this.player.scrub(clamp(time, 0, this.editor.timeline.duration));
    this.syncWithPlayer();
  }

  togglePlaying(): void {
    this.player[this.player.playing ? "pause" : "play"]();
    // A pause snaps the playhead to a frame, where a key belongs.
    const { fps } = this.editor.timeline;
    if (!this.player.playing) this.player.seek(Math.round(this.player.time * fps) / fps);
    this.syncWithPlayer();
  }

  /** Reads the player's time, and pages the timeline panel if the playhead has left the view. */
  syncWithPlayer(): void {
    const { time, playing } = this.player;
    const [from, to] = this.view.peek();
    batch(() => {
      if (time !== this.time.peek() && (time < from || time > to)) this.showTimes(time - 0.05 * (to - from), to - from);
      this.time.value = time;
      this.isPlaying.value = playing;
    });
  }

  /** Scrolls and zooms the timeline panel to show `length` seconds, kept within the timeline and its keys. */
  showTimes(from: number, length: number): void {
    const { end } = this.owners.peek().timeline;
    // Keys may lie past the end.
    const fullLength = this.tracks.peek().reduce((most, { keys }) => Math.max(most, keys.at(-1)?.time ?? 0), end);
    const visibleLength = clamp(length, Math.min(0.1, fullLength), fullLength);
    const first = clamp(from, 0, fullLength - visibleLength);
    this.view.value = [first, first + visibleLength];
  }

  zoomTimes(factor: number, about: number): void {
    const [from, to] = this.view.peek();
    const length = Math.max((to - from) / factor, 0.1);
    this.showTimes(about - ((about - from) * length) / (to - from), length);
  }

  select(keys: Iterable<Id>, track?: DraftTrack): void {
    batch(() => {
      this.selection.value = new Set(keys);
      if (track) this.focus.value = { ownerId: track.owner.id, name: track.name };
      // A title stays selected while its keys are, since its tracks show only then. A layer stays in any case.
      if (!this.layer.peek() && !this.selected.peek().some(({ owner }) => owner.id === this.blockId.peek()))
        this.blockId.value = undefined;
    });
  }

  selectBlock(id: Id | undefined): void {
    batch(() => {
      this.selection.value = NO_SELECTION;
      this.blockId.value = id;
    });
  }
}
