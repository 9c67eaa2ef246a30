import { createHash } from "node:crypto";
import { existsSync, watchFile } from "node:fs";
import { basename, resolve } from "node:path";
import { Failure } from "../../base/failure.ts";
import type { ReadAsset } from "../../timeline/format/assets.ts";
import { BLANK_TIMELINE } from "../../timeline/format/file-schema.ts";
import { isSetText } from "../../timeline/format/set.ts";
import { isInstalled } from "../paths.ts";
import { bankAssetsBeside, referencedAssets } from "../referenced-assets.ts";
import { assetPath, assetsBeside, hasEmbeddedTimeline, readText } from "../timeline-file.ts";
import type { EventHub } from "./event-hub.ts";
import { savingRoute } from "./saving.ts";
import { type Routes, send } from "./server.ts";

/**
 * Files are polled, because editors save by renaming a new file over the old one, which ends a watch on the old one.
 */
const POLL_MILLISECONDS = 200;

/**
 * The routes that serve and save one timeline or set, and the meta tags that describe the file to the page.
 * A change to the file on disk, or to a file that it names, sends a "saved" event.
 */
export async function timelineRoutes(
  path: string,
  key: string,
  mayBeNew: boolean,
  events: EventHub,
): Promise<{ routes: Routes; metaTags: string }> {
  const watched = new Set<string>();
  const watch = (file: string): void => {
    if (watched.has(file)) return;
    watched.add(file);
    watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, (now, before) => {
      // A file that is missing is reported once, though nothing has changed. Its inode would not tell, since some of
      // Windows' network drives give 0 for every file.
      if (now.mode !== 0 || before.mode !== 0) events.broadcast("saved", 0);
    });
  };
  watch(path);
  const currentText = async (): Promise<string> => (mayBeNew && !existsSync(path) ? BLANK_TIMELINE : readText(path));
  const isSet = isSetText(await currentText());
  const readAsset: ReadAsset = (asset) => {
    watch(assetPath(path, asset.path));
    return (isSet ? bankAssetsBeside : assetsBeside)(path)(asset);
  };
  // The browser keeps unsaved work under this id, and need not learn the path.
  const id = createHash("sha256").update(resolve(path)).digest("hex");
  const isReadOnly = hasEmbeddedTimeline(path) || isInstalled(path);
  const name = hasEmbeddedTimeline(path) ? basename(path).replace(/(\.\w+)?$/, ".json") : basename(path);
  const metas = {
    file: encodeURIComponent(name),
    id,
    ...(isReadOnly && { "read-only": "" }),
    ...(isSet && { set: "" }),
  };
  const routes: Routes = {
    "GET /timeline.json": async (_, response) => send(response, ".json", await currentText()),
    ...(!isReadOnly && { "PUT /timeline.json": savingRoute(path, key, currentText, isSet) }),
    // A request can only pick among the files that the timeline names.
    "GET /asset": async (_, response, query) => {
      const { assets, errors } = await referencedAssets(await currentText(), path, isSet, readAsset);
      const asset = assets.find((named) => named.kind === query.get("kind") && named.path === query.get("path"));
      if (!asset) throw new Failure(errors.get(query.get("path") ?? "") ?? `${basename(path)} names no such file.`);
      send(response, "", await readAsset(asset));
    },
  };
  return {
    routes,
    metaTags: Object.entries(metas)
      .map(([name, content]) => `<meta name="escapement-${name}" content="${content}">`)
      .join(""),
  };
}
