import { randomUUID } from "node:crypto";
import { copyFile, readdir, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { Failure } from "../../base/failure.ts";
import type { Segment } from "../../export/plan/clip.ts";
import { withFile } from "../file-errors.ts";
import { writeFileAt } from "../output/file.ts";
import { createFolders, removeEmptyFolders } from "../output/folders.ts";
import { discard, HeldFile, moveFile } from "../output/held-files.ts";
import { takeLock } from "./lock.ts";
import { digestOf, type SegmentManifest, segmentManifestSchema } from "./segment-manifest.ts";

/** A segment came from another encoder than those already stored, so it cannot be joined to them. */
export class IncompatibleSegment extends Failure {}

/**
 * Only files with such names are ever removed, so a folder of the user's that happens to be called `OUT.parts` is safe.
 */
const OWN_FILE = /^([0-9a-f]{16}-\d+\.(part|json)|unfinished-.*)$/;

const isTemporary = (name: string): boolean => name.startsWith("unfinished-");

/**
 * The folder `OUT.parts`, which holds an output's finished segments and their manifests, so that a render can resume.
 */
export class SegmentStore {
  readonly folder: string;
  readonly #output: string;
  readonly #id: string;
  /** The stored segments, by their first frames. */
  readonly #stored = new Map<number, Pick<SegmentManifest, "frames" | "encoding">>();
  /** The first frames of the stored segments whose files are still being moved into place. */
  readonly #moving = new Set<number>();
  #onStored: (() => void) | undefined;
  /** The folders that `open` had to create, innermost first. */
  #createdFolders: readonly string[] = [];
  #unlock: (() => Promise<void>) | undefined;

  /**
   * `output` is the destination as the user gave it, for messages. `id` tells this clip's segments from any other
   * clip's.
   */
  constructor(destination: string, output: string, id: string) {
    this.folder = join(dirname(destination), `${basename(destination).replace(/%\d*d/, "frames")}.parts`);
    this.#output = output;
    this.#id = id.slice(0, 16);
  }

  /** The number of frames in all the stored segments. */
  get frames(): number {
    return [...this.#stored.values()].reduce((sum, { frames }) => sum + frames, 0);
  }

  /** Locks the folder, and finds which of the clip's segments an earlier run left there undamaged. */
  async open(segments: readonly Segment[]): Promise<{ hasOtherClips: boolean }> {
    const names = await withFile("write", this.#output, async () => {
      this.#createdFolders = await createFolders(this.folder);
      this.#unlock = await takeLock(join(this.folder, "lock"), this.#output);
      await this.#remove(isTemporary);
      return new Set(await readdir(this.folder));
    });
    for (const segment of segments) if (names.has(basename(this.pathOf(segment)))) await this.#recover(segment);
    return { hasOtherClips: [...names].some((name) => OWN_FILE.test(name) && !name.startsWith(this.#id)) };
  }

  has({ first }: Segment): boolean {
    return this.#stored.has(first);
  }

  pathOf({ first }: Segment, extension = "part"): string {
    return join(this.folder, `${this.#id}-${first}.${extension}`);
  }

  /** A new path in the folder, for a file that is being made. `close` removes such files. */
  temporaryPath(): string {
    return join(this.folder, `unfinished-${randomUUID()}`);
  }

  async readManifest(segment: Segment): Promise<SegmentManifest> {
    return segmentManifestSchema.parse(JSON.parse(await readFile(this.pathOf(segment, "json"), "utf8")));
  }

  /** Moves the finished segment at `path` into the store. May throw `IncompatibleSegment`. */
  async add(path: string, manifest: SegmentManifest): Promise<void> {
    const { first, frames, encoding } = manifest;
    const [earlier] = this.#stored.values();
    if (earlier && earlier.encoding !== encoding)
      throw new IncompatibleSegment(
        `Its encoder's settings (${encoding}) cannot be joined to those of the segments so far (${earlier.encoding}).`,
      );
    this.#stored.set(first, { frames, encoding });
    this.#moving.add(first);
    try {
      await moveFile(path, this.pathOf(manifest), this.#output).catch((error: unknown) => {
        if (!(error instanceof HeldFile)) throw error;
        // A file that is held can still be read, and the manifest guards against a copy that is cut short.
        return withFile("write", this.#output, () => copyFile(path, this.pathOf(manifest)));
      });
      await writeFileAt(this.pathOf(manifest, "json"), this.#output, ({ append }) =>
        append(Buffer.from(JSON.stringify(manifest))),
      );
    } catch (error) {
      this.#stored.delete(first);
      throw error;
    } finally {
      this.#moving.delete(first);
      this.#onStored?.();
    }
  }

  /**
   * Yields the segments in order, each as soon as its file can be read, and then ends or fails as `rendering` does.
   * Only one caller may use this at a time.
   */
  async *whenReady(segments: readonly Segment[], rendering: Promise<void>): AsyncGenerator<Segment> {
    for (const segment of segments) {
      const ready = new Promise<void>((resolve) => {
        this.#onStored = () => {
          if (this.has(segment) && !this.#moving.has(segment.first)) resolve();
        };
        this.#onStored();
      });
      await Promise.race([rendering, ready]);
      yield segment;
    }
    await rendering;
  }

  /**
   * Unlocks the folder. Once the clip is done, removes the folder. Until then, removes it only if it has no finished
   * segment.
   */
  async close(isDone: boolean): Promise<void> {
    if (!this.#unlock) return;
    await this.#remove((name) => isDone || isTemporary(name)).catch(() => undefined);
    await this.#unlock();
    await removeEmptyFolders([this.folder, ...(isDone ? [] : this.#createdFolders)]);
  }

  /** Counts an earlier run's segment as stored, if its file matches its manifest. */
  async #recover(segment: Segment): Promise<void> {
    const manifest = await this.readManifest(segment).catch(() => undefined);
    if (manifest?.first !== segment.first || manifest.frames !== segment.frames) return;
    if (manifest.digest === (await digestOf(this.pathOf(segment))))
      this.#stored.set(segment.first, { frames: manifest.frames, encoding: manifest.encoding });
  }

  async #remove(isUnwanted: (name: string) => boolean): Promise<void> {
    for (const name of await readdir(this.folder))
      if (OWN_FILE.test(name) && isUnwanted(name)) await discard(join(this.folder, name));
  }
}
