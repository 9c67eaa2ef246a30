import { parse } from "jsonc-parser";
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import { type ReadAsset, resolvePath } from "./assets.ts";
import { type Included, MAX_INCLUDE_DEPTH } from "./read.ts";

/** Whatever is wrong with the text is left for `readTimeline` to say. */
function filesOfShots(text: string): string[] {
  if (!text.includes('"shots"')) return [];
  try {
    const shots: { file?: unknown; second?: unknown }[] = parse(text.replace(/^\uFEFF/, "")).shots;
    return shots
      .flatMap(({ file, second }) => [file, second])
      .filter((file): file is string => typeof file === "string" && file !== "");
  } catch {
    return [];
  }
}

/** The files that a timeline's shots show, and those that theirs do, for `readTimeline`. */
export function includedBy(text: string, readAsset: ReadAsset): Promise<Included> {
  return withIncluded(
    filesOfShots(text).map((file) => resolvePath("", file)),
    readAsset,
  );
}

/** Some timelines, and all that they include. */
export async function withIncluded(first: readonly string[], readAsset: ReadAsset): Promise<Included> {
  const included = new Map<string, string | Failure>();
  let level = first;
  for (let depth = 0; depth <= MAX_INCLUDE_DEPTH; depth++) {
    const paths = level;
    level = [];
    for (const path of paths) {
      if (included.has(path)) continue;
      try {
        const text = decodeText(await readAsset({ kind: "timeline", path }));
        included.set(path, text);
        level = [...level, ...filesOfShots(text).map((file) => resolvePath(path, file))];
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        included.set(path, error);
      }
    }
  }
  return included;
}
