import { createReadStream } from "node:fs";
import { writeFileAt } from "../../output/file.ts";
import { y4mHeader } from "../../output/y4m.ts";
import type { JoinRequest } from "./request.ts";

/** Each segment holds Y4M frames with no header. */
export function joinY4m({ clip, segments, store, output, signal }: JoinRequest, path: string): Promise<void> {
  return writeFileAt(path, output, async ({ append }) => {
    await append(y4mHeader(clip.size, clip.fps));
    for await (const segment of segments) {
      signal.throwIfAborted();
      for await (const bytes of createReadStream(store.pathOf(segment))) await append(bytes);
    }
  });
}
