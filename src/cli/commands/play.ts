import { existsSync } from "node:fs";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { isSetText } from "../../timeline/format/set.ts";
import { bankBeside, namedBy } from "../named-files.ts";
import { numberOption } from "../options.ts";
import { warn } from "../report.ts";
import { appRoutes } from "../server/app-files.ts";
import { Events } from "../server/events.ts";
import { type Endpoint, listenForOsc, parseEndpoint } from "../server/osc.ts";
import { newKey } from "../server/saving.ts";
import { type LocalServer, PortInUse, type Routes, startServer } from "../server/server.ts";
import { watchedFile } from "../server/watched-timeline.ts";
import { loadTimeline, locateTimeline, mediaOf, readText } from "../timeline-file.ts";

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

interface Options {
  readonly port?: number;
  readonly open: boolean;
  readonly osc?: Endpoint;
}

/** A set with a broken timeline still plays. */
async function assertPlayable(file: string, edits: boolean): Promise<void> {
  const text = await readText(file);
  if (!isSetText(text)) return void (await mediaOf(await loadTimeline(file), file));
  if (edits) throw new Failure(`${file} is a set. Open it with "escapement play".`);
  for (const fault of (await namedBy(text, file, true, bankBeside(file))).faults.values()) warn(fault);
}

async function serve(file: string | undefined, options: Options, edits: boolean): Promise<void> {
  if (file !== undefined && (!edits || existsSync(file))) await assertPlayable(file, edits);
  const key = newKey();
  const events = new Events();
  const { routes, marker = "" } = file === undefined ? {} : await watchedFile(file, key, edits, events);
  const page = await appRoutes((html) =>
    html.replace("</head>", () => `<meta name="escapement-server">${marker}</head>`),
  );
  if (options.osc) {
    const port = await listenForOsc(options.osc, (messages) => events.tell("osc", messages));
    console.error(`Listening for OSC on ${options.osc.host}:${port}.`);
  }
  const { url } = await listen({ ...page, ...events.routes, ...routes }, options.port);
  const addressOf = (...parts: string[]): string =>
    [url, [...parts, ...(file ? [`key=${key}`] : [])].join("&")].filter(Boolean).join("#");
  // The plain address shows the picture to whatever is given it, such as OBS, and cannot save.
  console.log(edits ? addressOf("edit") : url);
  if (file && !edits) console.error(`The address that can save: ${addressOf()}`);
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
      .description("play a timeline or a set in your browser; saving the file updates the page")
      .argument("[file]", "a timeline or a set (default: the demo)", locateTimeline)
      .option("--osc <[address:]port>", "take OSC over UDP, on 127.0.0.1 unless an address is given", parseEndpoint),
  );
}

export function editCommand(): Command {
  return serving(
    new Command("edit")
      .description("open the studio in your browser")
      .argument("[file]", "a timeline, which is made at the first save if it is new", locateTimeline),
  );
}
