import { createHash } from "node:crypto";
import { existsSync, watchFile } from "node:fs";
import type { ServerResponse } from "node:http";
import { basename, resolve } from "node:path";
import { Failure } from "../../base/failure.ts";
import { assetsOf, type ReadAsset } from "../../timeline/assets.ts";
import { BLANK_TIMELINE } from "../../timeline/file-schema.ts";
import { assetPath, assetsBeside, loadTimeline, readText } from "../timeline-file.ts";
import { appRoutes } from "./app-files.ts";
import { savingRoute } from "./saving.ts";
import { openEventStream, type Routes, send } from "./server.ts";

/** Polled, because editors save by renaming a new file over the old, which ends a watch on the old. */
const POLL_MILLISECONDS = 200;

/** The app, told to play one file, and to fetch it again whenever it or a file that it names is saved. */
export async function watchedTimelineRoutes(path: string, key: string, mayBeNew: boolean): Promise<Routes> {
  const listeners = new Set<ServerResponse>();
  const watched = new Set<string>();
  const watch = (file: string): void => {
    if (watched.has(file)) return;
    watched.add(file);
    watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, (now, before) => {
      // A file that is missing is reported once, though nothing has changed.
      if (now.ino !== 0 || before.ino !== 0) for (const listener of listeners) listener.write("data: saved\n\n");
    });
  };
  watch(path);
  const readAsset: ReadAsset = (asset) => {
    watch(assetPath(path, asset.path));
    return assetsBeside(path)(asset);
  };
  // The browser keeps unsaved work under this, and need not learn the path.
  const id = createHash("sha256").update(resolve(path)).digest("hex");
  const marker = `<meta name="escapement-file" content="${encodeURIComponent(basename(path))}"><meta name="escapement-id" content="${id}">`;
  const currentText = async (): Promise<string> => (mayBeNew && !existsSync(path) ? BLANK_TIMELINE : readText(path));
  return {
    ...(await appRoutes((html) => html.replace("</head>", () => `${marker}</head>`))),
    "GET /timeline.json": async (_, response) => send(response, ".json", await currentText()),
    "PUT /timeline.json": savingRoute(path, key, currentText),
    // A request only picks among the files that the timeline names.
    "GET /asset": async (_, response, query) => {
      const asset = assetsOf(await loadTimeline(path, readAsset)).find(
        (named) => named.kind === query.get("kind") && named.path === query.get("path"),
      );
      if (!asset) throw new Failure(`${basename(path)} names no such file.`);
      send(response, "", await readAsset(asset));
    },
    "GET /saves": (_, response) => {
      listeners.add(openEventStream(response).on("close", () => listeners.delete(response)));
    },
  };
}
