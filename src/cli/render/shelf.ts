import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, rmdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { Failure } from "../../base/failure.ts";
import type { Segment } from "../../export/plan/clip.ts";
import { withFile } from "../file-errors.ts";
import { writeFileAt } from "../output/file.ts";
import { takeLock } from "./lock.ts";
import { digestOf, type Receipt, receiptSchema } from "./receipt.ts";

export class CannotBeJoined extends Failure {}

/** Only these are ever removed, so a folder of the user's that happens to have the name is safe. */
const OWN_FILE = /^([0-9a-f]{16}-\d+\.(part|json)|unfinished-.*)$/;

/** The finished segments of one output, in a folder beside it. */
export class Shelf {
  readonly folder: string;
  readonly #output: string;
  readonly #id: string;
  /** The digest and the encoding of each, by its first frame. */
  readonly #kept = new Map<number, Omit<Receipt, "luminances">>();
  /** Those that are still being put away. */
  readonly #landing = new Set<number>();
  #onLanded: (() => void) | undefined;
  #created: string | undefined;
  #unlock: (() => Promise<void>) | undefined;

  /** `id` tells this clip's segments from any other's. */
  constructor(destination: string, output: string, id: string) {
    this.folder = join(dirname(destination), `${basename(destination).replace(/%\d*d/, "frames")}.parts`);
    this.#output = output;
    this.#id = id.slice(0, 16);
  }

  get frames(): number {
    return [...this.#kept.values()].reduce((sum, { frames }) => sum + frames, 0);
  }

  /** Finds those that are there and whole. Tells whether there are any of another clip. */
  async open(segments: readonly Segment[]): Promise<boolean> {
    const names = await this.#guarded(async () => {
      this.#created = await mkdir(this.folder, { recursive: true });
      this.#unlock = await takeLock(join(this.folder, "lock"), this.#output);
      await this.#remove((name) => name.startsWith("unfinished-"));
      return new Set(await readdir(this.folder));
    });
    for (const segment of segments.filter((each) => names.has(basename(this.pathOf(each))))) {
      const { luminances: _, ...receipt } = (await this.receiptOf(segment).catch(() => undefined)) ?? {};
      if (
        "digest" in receipt &&
        receipt.first === segment.first &&
        receipt.frames === segment.frames &&
        receipt.digest === (await digestOf(this.pathOf(segment)))
      )
        this.#kept.set(segment.first, receipt);
    }
    return [...names].some((name) => OWN_FILE.test(name) && !name.startsWith(this.#id));
  }

  has({ first }: Segment): boolean {
    return this.#kept.has(first);
  }

  pathOf({ first }: Segment, ending = "part"): string {
    return join(this.folder, `${this.#id}-${first}.${ending}`);
  }

  /** For a file that is being made. */
  newPath(): string {
    return join(this.folder, `unfinished-${randomUUID()}`);
  }

  async receiptOf(segment: Segment): Promise<Receipt> {
    return receiptSchema.parse(JSON.parse(await readFile(this.pathOf(segment, "json"), "utf8")));
  }

  async keep(path: string, receipt: Receipt): Promise<void> {
    const [{ encoding } = receipt] = this.#kept.values();
    if (encoding !== receipt.encoding)
      throw new CannotBeJoined(
        `Its encoder's settings (${receipt.encoding}) cannot be joined to those of the segments so far (${encoding}).`,
      );
    const { luminances: _, ...facts } = receipt;
    this.#kept.set(receipt.first, facts);
    this.#landing.add(receipt.first);
    try {
      await this.#guarded(() => rename(path, this.pathOf(receipt)));
      await writeFileAt(this.pathOf(receipt, "json"), this.#output, ({ append }) =>
        append(Buffer.from(JSON.stringify(receipt))),
      );
    } catch (error) {
      this.#kept.delete(receipt.first);
      throw error;
    } finally {
      this.#landing.delete(receipt.first);
      this.#onLanded?.();
    }
  }

  /** Gives the segments in order, each as soon as it can be read, and ends or fails as `making` does. For one reader. */
  async *asTheyCome(segments: readonly Segment[], making: Promise<void>): AsyncGenerator<Segment> {
    for (const segment of segments) {
      const landed = new Promise<void>((resolve) => {
        this.#onLanded = () => this.has(segment) && !this.#landing.has(segment.first) && resolve();
        this.#onLanded();
      });
      await Promise.race([making, landed]);
      yield segment;
    }
    await making;
  }

  /** Once the clip is done, all go. Otherwise the folder goes only if nothing in it is finished. */
  async close(isDone: boolean): Promise<void> {
    if (!this.#unlock) return;
    await this.#remove((name) => isDone || name.startsWith("unfinished-")).catch(() => undefined);
    await this.#unlock();
    const outermost = isDone ? this.folder : (this.#created ?? this.folder);
    for (let folder = this.folder; folder.length >= outermost.length; folder = dirname(folder))
      await rmdir(folder).catch(() => undefined);
  }

  async #remove(isUnwanted: (name: string) => boolean): Promise<void> {
    for (const name of await readdir(this.folder))
      if (OWN_FILE.test(name) && isUnwanted(name)) await rm(join(this.folder, name), { force: true });
  }

  #guarded<T>(action: () => Promise<T>): Promise<T> {
    return withFile("write", this.#output, action);
  }
}
