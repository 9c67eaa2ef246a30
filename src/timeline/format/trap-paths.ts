import { isRecord } from "../../base/print-json.ts";
import { type ImageSource, withPath } from "../../values/image.ts";

/** The fields through which a `trapImage` is reached from a file's root. */
const PARENTS = ["scene", "tracks", "shots", "layers"];

/** A validated file with the path in each value of `trapImage` changed. */
export function withTrapPaths<Json>(json: Json, change: (path: string) => string): Json {
  if (Array.isArray(json)) return json.map((item) => withTrapPaths(item, change)) as Json;
  if (!isRecord(json)) return json;
  const changed: Record<string, unknown> = { ...json };
  for (const name of PARENTS) if (json[name]) changed[name] = withTrapPaths(json[name], change);
  const written = json.trapImage as ImageSource | { value: ImageSource }[] | undefined;
  if (Array.isArray(written))
    changed.trapImage = written.map((key) => ({ ...key, value: withPath(key.value, change) }));
  else if (written) changed.trapImage = withPath(written, change);
  return changed as Json;
}
