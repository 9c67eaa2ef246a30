import { CustomSource, Input, MATROSKA, MP4, QTFF, WEBM } from "mediabunny";
import { withSeekable } from "../seekable.ts";

/** A file is read once from start to end, so a larger cache would hold only bytes that are not needed again. */
const CACHE_BYTES = 2 ** 20;

/** Opens a segment, or the file with a clip's sound, for Mediabunny to read. */
export function withMediaFile<T>(path: string, use: (input: Input) => Promise<T>): Promise<T> {
  return withSeekable(path, async ({ size, read }) => {
    const source = new CustomSource({
      getSize: () => size,
      read,
      prefetchProfile: "fileSystem",
      maxCacheSize: CACHE_BYTES,
    });
    const input = new Input({ source, formats: [MP4, QTFF, WEBM, MATROSKA] });
    return use(input).finally(() => input.dispose());
  });
}
