import type { Show } from "../../player/show.ts";
import { type Asset, assertAssetKind, assertAssetSize, type ReadAsset } from "../../timeline/format/assets.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** Holds every file that the timeline has named since it was opened, so that an undo never has to fetch one. */
export class AssetStore {
  readonly files: Map<string, Bytes>;
  /** The paths of the files that the user has added, which may not be in the timeline's folder yet. */
  readonly added = new Set<string>();
  readonly #source: ReadAsset;

  constructor({ files, readAsset }: Show) {
    this.files = new Map(Object.entries(files));
    this.#source = readAsset;
  }

  readonly read: ReadAsset = async (asset) => {
    const bytes = this.files.get(asset.path) ?? (await this.#source(asset));
    this.files.set(asset.path, bytes);
    return bytes;
  };

  /**
   * Adds a user's file. Returns the path by which to name it, which gets a number if a different file has that name.
   */
  async add(kind: Asset["kind"], file: File): Promise<string> {
    assertAssetSize({ kind, path: file.name }, file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    assertAssetKind({ kind, path: file.name }, bytes);
    const isTaken = (path: string): boolean => {
      const other = this.files.get(path);
      return other !== undefined && (other.length !== bytes.length || other.some((byte, at) => byte !== bytes[at]));
    };
    let path = file.name;
    for (let copy = 2; isTaken(path); copy++) path = file.name.replace(/(\.\w+)?$/, `-${copy}$1`);
    this.files.set(path, bytes);
    this.added.add(path);
    return path;
  }

  /** Reads assets again from their source. An asset that can no longer be read keeps its old content. */
  async refresh(assets: readonly Asset[]): Promise<void> {
    for (const asset of assets.filter(({ path }) => !this.added.has(path))) {
      const bytes = await this.#source(asset).catch(() => undefined);
      if (bytes) this.files.set(asset.path, bytes);
    }
  }
}
