import type { Clip, Segment } from "../../export/plan/clip.ts";
import { createFile, type OpenFile } from "../output/file.ts";
import { discard } from "../output/held-files.ts";
import { digestOf, encoderSignatureOf, type SegmentManifest } from "../render/segment-manifest.ts";
import { IncompatibleSegment, type SegmentStore } from "../render/segment-store.ts";
import type { Chunk, UploadReply } from "./protocol.ts";

/** Assembles the chunks that farm workers send, and adds each complete segment to the store. */
export class UploadReceiver {
  readonly #clip: Clip;
  readonly #wanted: readonly Segment[];
  readonly #store: SegmentStore;
  readonly #output: string;
  /** The files of the uploads that are under way, by upload. */
  readonly #uploads = new Map<string, { readonly path: string; readonly file: OpenFile }>();

  /** `output` is the path that errors name. */
  constructor(clip: Clip, wanted: readonly Segment[], store: SegmentStore, output: string) {
    this.#clip = clip;
    this.#wanted = wanted;
    this.#store = store;
    this.#output = output;
  }

  /** Returns a reply only for the last chunk of an upload. */
  async receive({ upload, position, bytes, manifest }: Chunk): Promise<UploadReply | undefined> {
    const known = this.#uploads.get(upload);
    const path = known?.path ?? this.#store.temporaryPath();
    const file = known?.file ?? (await createFile(path, this.#output));
    this.#uploads.set(upload, { path, file });
    await file.write(bytes, position);
    if (!manifest) return undefined;
    this.#uploads.delete(upload);
    await file.close();
    return this.#addToStore(path, manifest).finally(() => discard(path));
  }

  /** Closes the files of unfinished uploads. The store removes those files. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.#uploads.values()].map(({ file }) => file.close()));
  }

  async #addToStore(path: string, manifest: SegmentManifest): Promise<UploadReply> {
    const segment = this.#wanted.find(({ first, frames }) => first === manifest.first && frames === manifest.frames);
    if (!segment || this.#store.has(segment)) return { code: "kept" };
    // A coordinator that has since been restarted may have taken the upload's first chunks.
    if ((await digestOf(path)) !== manifest.digest) return { code: "again" };
    const encoding = await encoderSignatureOf(this.#clip, path).catch(() => "unreadable");
    try {
      await this.#store.add(path, { ...manifest, encoding });
      return { code: "kept" };
    } catch (error) {
      if (error instanceof IncompatibleSegment) return { code: "refused", reason: error.message };
      throw error;
    }
  }
}
