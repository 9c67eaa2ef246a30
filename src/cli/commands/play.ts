import { existsSync } from "node:fs";
import { Command } from "commander";
import { numberOption } from "../options.ts";
import { warn } from "../report.ts";
import { appRoutes } from "../server/app-files.ts";
import { newKey } from "../server/saving.ts";
import { type LocalServer, PortInUse, type Routes, startServer } from "../server/server.ts";
import { watchedTimelineRoutes } from "../server/watched-timeline.ts";

import { loadTimeline, mediaOf } from "../timeline-file.ts";

/** The same each time where possible, since a browser keeps its settings and permissions by port. */
const USUAL_PORT = 4747;

async function listen(routes: Routes, port: number | undefined): Promise<LocalServer> {
  try {
    return await startServer(routes, port ?? USUAL_PORT);
  } catch (error) {
    if (port === undefined && error instanceof PortInUse) return startServer(routes, 0);
    throw error;
  }
}

async function openInBrowser(url: string): Promise<void> {
  const unopened = (): void => warn(`No browser could be opened. Open ${url} yourself.`);
  try {
    const { default: open } = await import("open");
    (await open(url)).on("error", unopened).on("exit", (code) => code && unopened());
  } catch {
    unopened();
  }
}

async function serve(
  file: string | undefined,
  options: { port?: number; open: boolean },
  edits: boolean,
): Promise<void> {
  if (file !== undefined && (!edits || existsSync(file))) await mediaOf(await loadTimeline(file), file);
  const key = newKey();
  const { url } = await listen(
    await (file === undefined ? appRoutes() : watchedTimelineRoutes(file, key, edits)),
    options.port,
  );
  const addressOf = (...parts: string[]): string =>
    [url, [...parts, ...(file ? [`key=${key}`] : [])].join("&")].filter(Boolean).join("#");
  // The plain address shows the picture to whatever is given it, such as OBS, and cannot save.
  console.log(edits ? addressOf("edit") : url);
  if (file && !edits) console.error(`To edit and save: ${addressOf("edit")}`);
  console.error("Press ? in the page for its keys, and Ctrl-C here to stop.");
  if (options.open) await openInBrowser(edits ? addressOf("edit") : addressOf());
}

function serving(command: Command): Command {
  return command
    .option(
      "--port <n>",
      `port on 127.0.0.1; 0 picks one (default: ${USUAL_PORT}, or a free one)`,
      numberOption("--port", 0, 65_535, { whole: true }),
    )
    .option("--no-open", "only print the URL")
    .action((file, options) => serve(file, options, command.name() === "edit"));
}

export function playCommand(): Command {
  return serving(
    new Command("play")
      .description("play a timeline in your browser; saving the file updates the page")
      .argument("[file]", "a timeline (default: the demo)"),
  );
}

export function editCommand(): Command {
  return serving(
    new Command("edit")
      .description("open the studio in your browser")
      .argument("[file]", "a timeline, which is made at the first save if it is new"),
  );
}
