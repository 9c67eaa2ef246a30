import { randomBytes, timingSafeEqual } from "node:crypto";
import { chmod, readFile, stat } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { basename, extname } from "node:path";
import { Readable } from "node:stream";
import { Failure } from "../../base/failure.ts";
import { type Asset, assertAssetKind, extensionsOf, type ReadAsset } from "../../timeline/format/assets.ts";
import { bankBeside, namedBy } from "../named-files.ts";
import { writeWhole } from "../output/file.ts";
import { assetPath, assetsBeside } from "../timeline-file.ts";
import { type Route, send } from "./server.ts";

const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

export const newKey = (): string => randomBytes(16).toString("hex");

function hasKey({ headers }: IncomingMessage, key: string): boolean {
  const given = Buffer.from(headers.authorization ?? "");
  const wanted = Buffer.from(`Bearer ${key}`);
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

const contentOf = (path: string): Promise<Buffer | undefined> => readFile(path).catch(() => undefined);

/** Whether it is still to be written. Only a new file of the right kind is, and only into the timeline's own folder. */
async function isNew(timelinePath: string, asset: Asset, bytes: Uint8Array): Promise<boolean> {
  const extensions = extensionsOf(asset.kind);
  if (/^\.|[/:]/.test(asset.path) || !extensions.includes(extname(asset.path).toLowerCase()))
    throw new Failure(
      `${asset.path} cannot be saved: it must be a plain name that ends in ${extensions.join(", ")}. Nothing was saved.`,
    );
  assertAssetKind(asset, bytes);
  const there = await contentOf(assetPath(timelinePath, asset.path));
  if (there && !there.equals(bytes))
    throw new Failure(
      `Another ${asset.path} is beside the timeline already. Rename one of the two. Nothing was saved.`,
    );
  return !there;
}

async function save(path: string, form: FormData, currentText: () => Promise<string>, isSet: boolean): Promise<void> {
  const part = async (name: string): Promise<Uint8Array<ArrayBuffer> | undefined> => {
    const value = form.get(name);
    return value instanceof Blob ? new Uint8Array(await value.arrayBuffer()) : undefined;
  };
  const [text = "", expected] = [await part("text"), await part("expected")].map((bytes) =>
    new TextDecoder().decode(bytes),
  );
  if (expected !== (await currentText()))
    throw new Failure(`${basename(path)} has just changed on disk. Save again, to choose which to keep.`);
  const uploadOf = (asset: Asset): ReturnType<typeof part> => part(`asset ${encodeURIComponent(asset.path)}`);
  const readAsset: ReadAsset = async (asset) =>
    (await uploadOf(asset)) ?? (isSet ? bankBeside : assetsBeside)(path)(asset);
  const { assets } = await namedBy(text, basename(path), isSet, readAsset);

  const files: [string, Uint8Array][] = [];
  for (const asset of assets) {
    const bytes = await uploadOf(asset);
    if (bytes && (await isNew(path, asset, bytes))) files.push([assetPath(path, asset.path), bytes]);
  }
  const before = await contentOf(path);
  const facts = await stat(path).catch(() => undefined);
  const mark = before?.subarray(0, 3).equals(BYTE_ORDER_MARK) ? "\uFEFF" : "";
  // The timeline last, so that it never names a file which is not there.
  for (const [file, bytes] of [...files, [path, Buffer.from(mark + text)] as const])
    await writeWhole(file, (write) => write(bytes, 0));
  if (facts) await chmod(path, facts.mode);
}

/** Saves one timeline or set, and the new files that it names, for a page that has the key. */
export function savingRoute(path: string, key: string, currentText: () => Promise<string>, isSet: boolean): Route {
  let turn: Promise<unknown> = Promise.resolve();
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
    const saving = turn.then(() => save(path, form, currentText, isSet));
    turn = saving.catch(() => undefined);
    await saving;
    response.end();
  };
}
