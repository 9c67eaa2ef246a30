import { readFile } from "node:fs/promises";
import { decodeText } from "../base/decode-text.ts";
import { readTimeline } from "../timeline/read.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { withFile } from "./file-errors.ts";

export function readText(path: string): Promise<string> {
  return withFile("read", path, async () => decodeText(await readFile(path)));
}

export async function loadTimeline(path: string): Promise<Timeline> {
  return readTimeline(await readText(path), path);
}
