import { randomBytes, timingSafeEqual } from "node:crypto";
import { chmod, readFile, stat } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { basename, extname } from "node:path";
import { Readable } from "node:stream";
import { Failure } from "../../base/failure.ts";
import { type Asset, assertAssetKind, extensionsOf, type ReadAsset } from "../../timeline/format/assets.ts";
import { writeAtomically } from "../output/file.ts";
import { bankAssetsBeside, referencedAssets } from "../referenced-assets.ts";
import { assetPath, assetsBeside } from "../timeline-file.ts";
import { type Route, send } from "./server.ts";

const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

/** The secret that a page must send to save. It is new at each start of the command. */
export const newSaveKey = (): string => randomBytes(16).toString("hex");

function hasKey({ headers }: IncomingMessage, key: string): boolean {
  const given = Buffer.from(headers.authorization ?? "");
  const expected = Buffer.from(`Bearer ${key}`);
  return given.length === expected.length && timingSafeEqual(given, expected);
}

const contentOf = (path: string): Promise<Buffer | undefined> => readFile(path).catch(() => undefined);

/**
 * Whether an uploaded asset must be written, which is so unless an identical file is there. Throws a `Failure` if the
 * asset is of the wrong kind, would leave the timeline's folder, or would replace another file.
 */
async function needsWriting(timelinePath: string, asset: Asset, bytes: Uint8Array): Promise<boolean> {
  const extensions = extensionsOf(asset.kind);
  if (/^\.|[/:]/.test(asset.path) || !extensions.includes(extname(asset.path).toLowerCase()))
    throw new Failure(
      `${asset.path} cannot be saved: it must be a plain name that ends in ${extensions.join(", ")}. Nothing was saved.`,
    );
  assertAssetKind(asset, bytes);
  const existing = await contentOf(assetPath(timelinePath, asset.path));
  if (existing && !existing.equals(bytes))
    throw new Failure(
      `Another ${asset.path} is beside the timeline already. Rename one of the two. Nothing was saved.`,
    );
  return !existing;
}

/** The form has the new `text`, the text that the page `expected` to replace, and a part for each new asset. */
async function save(path: string, form: FormData, currentText: () => Promise<string>, isSet: boolean): Promise<void> {
  const part = async (name: string): Promise<Uint8Array<ArrayBuffer> | undefined> => {
    const value = form.get(name);
    return value instanceof Blob ? new Uint8Array(await value.arrayBuffer()) : undefined;
  };
  const textPart = async (name: string): Promise<string> => new TextDecoder().decode(await part(name));
  const text = await textPart("text");
  if ((await textPart("expected")) !== (await currentText()))
    throw new Failure(`${basename(path)} has just changed on disk. Save again, to choose which to keep.`);
  const uploadOf = (asset: Asset): ReturnType<typeof part> => part(`asset ${encodeURIComponent(asset.path)}`);
  const readAsset: ReadAsset = async (asset) =>
    (await uploadOf(asset)) ?? (isSet ? bankAssetsBeside : assetsBeside)(path)(asset);
  const { assets } = await referencedAssets(text, basename(path), isSet, readAsset);

  const files: [string, Uint8Array][] = [];
  for (const asset of assets) {
    const bytes = await uploadOf(asset);
    if (bytes && (await needsWriting(path, asset, bytes))) files.push([assetPath(path, asset.path), bytes]);
  }
  const before = await contentOf(path);
  const stats = await stat(path).catch(() => undefined);
  const byteOrderMark = before?.subarray(0, 3).equals(BYTE_ORDER_MARK) ? "\uFEFF" : "";
  // The timeline is written last, so that it never names a file which is not there.
  for (const [file, bytes] of [...files, [path, Buffer.from(byteOrderMark + text)] as const])
    await writeAtomically(file, (write) => write(bytes, 0));
  // A disk without permissions, such as an exFAT stick, may refuse this, and the file is saved all the same.
  if (stats) await chmod(path, stats.mode).catch(() => undefined);
}

/** The route that saves one timeline or set, and the new files that it names, for a page that has the key. */
export function savingRoute(path: string, key: string, currentText: () => Promise<string>, isSet: boolean): Route {
  // Saves run one at a time.
  let lastSave: Promise<unknown> = Promise.resolve();
  return async (request, response) => {
    if (!hasKey(request, key))
      return send(
        response,
        ".txt",
        "Only the page that the command opened can save. Open the address that it printed for editing; your edits will be there.",
        403,
      );
    const headers = { "content-type": request.headers["content-type"] ?? "" };
    const form = await new Response(Readable.toWeb(request) as ReadableStream, { headers }).formData();
    const saving = lastSave.then(() => save(path, form, currentText, isSet));
    lastSave = saving.catch(() => undefined);
    await saving;
    response.end();
  };
}
