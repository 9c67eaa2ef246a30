import type { Show } from "../../player/show.ts";
import { type Asset, assertAssetKind, assertAssetSize, type ReadAsset } from "../../timeline/format/assets.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** Every file that the timeline has named since it was opened, so that an undo finds them all at hand. */
export class AssetStore {
  readonly files: Map<string, Bytes>;
  /** The paths of those that came from the user, and may not be beside the timeline yet. */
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

  /** Gives the path that the timeline is to name it by, which is a new one if another file has its name. */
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

  /** Reads these again from where they came, if they can still be had. */
  async refresh(assets: readonly Asset[]): Promise<void> {
    for (const asset of assets.filter(({ path }) => !this.added.has(path))) {
      const bytes = await this.#source(asset).catch(() => undefined);
      if (bytes) this.files.set(asset.path, bytes);
    }
  }
}
