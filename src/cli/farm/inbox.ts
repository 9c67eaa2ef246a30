import { rm } from "node:fs/promises";
import type { Segment } from "../../export/plan/clip.ts";
import { createFile, type OpenFile } from "../output/file.ts";
import type { Work } from "../render/in-segments.ts";
import { digestOf, encodingOf, type Receipt } from "../render/receipt.ts";
import { CannotBeJoined, type Shelf } from "../render/shelf.ts";
import { AGAIN, KEPT, type Parcel } from "./protocol.ts";

/** Puts the parcels that workers send together, and shelves the segments that are whole. */
export class Inbox {
  readonly #work: Work;
  readonly #shelf: Shelf;
  readonly #wanted: readonly Segment[];
  readonly #uploads = new Map<string, { readonly path: string; readonly file: OpenFile }>();

  constructor(work: Work, wanted: readonly Segment[], shelf: Shelf) {
    this.#work = work;
    this.#shelf = shelf;
    this.#wanted = wanted;
  }

  /** Gives the reply to a last parcel. */
  async take({ upload, position, receipt }: Parcel, bytes: Uint8Array): Promise<string | undefined> {
    const known = this.#uploads.get(upload);
    const path = known?.path ?? this.#shelf.newPath();
    const file = known?.file ?? (await createFile(path, this.#work.output));
    this.#uploads.set(upload, { path, file });
    await file.write(bytes, position);
    if (!receipt) return undefined;
    this.#uploads.delete(upload);
    await file.close();
    return this.#shelve(path, receipt).finally(() => rm(path, { force: true }));
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#uploads.values()].map(({ file }) => file.close()));
  }

  async #shelve(path: string, receipt: Receipt): Promise<string> {
    const segment = this.#wanted.find(({ first, frames }) => first === receipt.first && frames === receipt.frames);
    if (!segment || this.#shelf.has(segment)) return KEPT;
    // An earlier coordinator may have taken its first parcels.
    if ((await digestOf(path)) !== receipt.digest) return AGAIN;
    try {
      await this.#shelf.keep(path, {
        ...receipt,
        encoding: await encodingOf(this.#work.order.clip, path).catch(() => "unreadable"),
      });
      return KEPT;
    } catch (error) {
      if (error instanceof CannotBeJoined) return error.message;
      throw error;
    }
  }
}
