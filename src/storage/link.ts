// A link holds a whole timeline in its URL's fragment, which is never sent to a server.
import { fromBase64, toBase64 } from "../base/base64.ts";
import { Failure } from "../base/failure.ts";
import type { Show } from "../player/show.ts";
import { assetsOf } from "../timeline/format/assets.ts";

/** The room for a timeline's files. Browsers accept URLs of about two million characters. */
const MAX_FILE_BYTES = 900_000;
const MAX_UNPACKED_BYTES = 64 * 2 ** 20;

/** The JSON inside a link. Users keep links, so a change of this shape needs a new `format`. */
interface LinkPayload {
  readonly format: 1;
  readonly name: string;
  readonly text: string;
  /** The files' contents in base 64, by their paths. */
  readonly files: Readonly<Record<string, string>>;
}

export interface LinkContents {
  readonly name: string;
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
}

function assertCanCompress(): void {
  if (!globalThis.CompressionStream || !globalThis.DecompressionStream)
    throw new Failure("This browser cannot pack or unpack a link. Update it, or use the timeline's file.");
}

/** Makes a link with as many of the timeline's files as fit, smallest first. `omitted` names the other files. */
export async function linkTo({ name, text, timeline, files }: Show): Promise<{ url: string; omitted: string[] }> {
  assertCanCompress();
  const assets = assetsOf(timeline).map(({ path }) => ({ path, bytes: files[path] ?? new Uint8Array() }));
  let used = 0;
  const included = assets
    .sort((a, b) => a.bytes.length - b.bytes.length)
    .filter(({ bytes }) => {
      used += bytes.length;
      return used <= MAX_FILE_BYTES;
    });
  const payload: LinkPayload = {
    format: 1,
    name,
    text,
    files: Object.fromEntries(included.map(({ path, bytes }) => [path, toBase64(bytes)])),
  };
  const stream = new Blob([JSON.stringify(payload)]).stream().pipeThrough(new CompressionStream("deflate"));
  const url = new URL(`#timeline=${toBase64(new Uint8Array(await new Response(stream).arrayBuffer()))}`, location.href);
  return { url: url.href, omitted: assets.slice(included.length).map(({ path }) => path) };
}

/** Reads what follows `#timeline=` in a link. */
export async function unpackLink(code: string): Promise<LinkContents> {
  assertCanCompress();
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_UNPACKED_BYTES) throw new RangeError();
      controller.enqueue(chunk);
    },
  });
  try {
    const stream = new Blob([fromBase64(code)])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(bounded);
    const { format, name, text, files }: LinkPayload = await new Response(stream).json();
    if (format !== 1) throw new RangeError();
    return {
      name: String(name),
      text: String(text),
      files: new Map(Object.entries(files).map(([path, file]) => [path, fromBase64(file)])),
    };
  } catch {
    throw new Failure(
      "This link is cut short or damaged, or is from a newer Escapement. Ask for it again, or for the file.",
    );
  }
}
