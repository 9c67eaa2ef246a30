import { CustomSource, Input, MP4, QTFF, WEBM } from "mediabunny";
import { withSeekable } from "../seekable.ts";

/** Opens a segment, or the file with a clip's sound, for Mediabunny to read. */
export function withMediaFile<T>(path: string, use: (input: Input) => Promise<T>): Promise<T> {
  return withSeekable(path, async ({ size, read }) => {
    const source = new CustomSource({ getSize: () => size, read, prefetchProfile: "fileSystem" });
    const input = new Input({ source, formats: [MP4, QTFF, WEBM] });
    return use(input).finally(() => input.dispose());
  });
}
