import { watchFile } from "node:fs";
import type { ServerResponse } from "node:http";
import { basename } from "node:path";
import { audioOf } from "../soundtrack.ts";
import { loadTimeline, readText } from "../timeline-file.ts";
import { appRoutes } from "./app-files.ts";
import { openEventStream, type Routes, send } from "./server.ts";

/** Polled, because editors save by renaming a new file over the old, which ends a watch on the old. */
const POLL_MILLISECONDS = 200;

/** The app, told to play one file, and to fetch it again whenever it is saved. */
export async function watchedTimelineRoutes(path: string): Promise<Routes> {
  const listeners = new Set<ServerResponse>();
  watchFile(path, { interval: POLL_MILLISECONDS, persistent: false }, () => {
    for (const listener of listeners) listener.write("data: saved\n\n");
  });
  const marker = `<meta name="escapement-file" content="${encodeURIComponent(basename(path))}">`;
  return {
    ...(await appRoutes((html) => html.replace("</head>", () => `${marker}</head>`))),
    "GET /timeline.json": async (_, response) => send(response, ".json", await readText(path)),
    "GET /audio": async (_, response) => send(response, "", (await audioOf(await loadTimeline(path), path)) ?? ""),
    "GET /saves": (_, response) => {
      listeners.add(openEventStream(response).on("close", () => listeners.delete(response)));
    },
  };
}
