import { existsSync } from "node:fs";
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { isSetText } from "../../timeline/format/set.ts";
import { numberOption } from "../options.ts";
import { bankAssetsBeside, referencedAssets } from "../referenced-assets.ts";
import { warn } from "../report.ts";
import { appRoutes } from "../server/app-files.ts";
import { EventHub } from "../server/event-hub.ts";
import { type Endpoint, listenForOsc, parseEndpoint } from "../server/osc.ts";
import { newSaveKey } from "../server/saving.ts";
import { type LocalServer, PortUnavailable, type Routes, startServer } from "../server/server.ts";
import { timelineRoutes } from "../server/timeline-routes.ts";
import { commandLine } from "../shell.ts";
import { loadMedia, loadTimeline, locateTimeline, readText } from "../timeline-file.ts";

/** The port is the same each time where possible, since a browser keeps its settings and permissions by port. */
const USUAL_PORT = 4747;

async function listen(routes: Routes, port: number | undefined): Promise<LocalServer> {
  try {
    return await startServer(routes, port ?? USUAL_PORT);
  } catch (error) {
    if (port === undefined && error instanceof PortUnavailable) return startServer(routes, 0);
    throw error;
  }
}

async function openInBrowser(url: string): Promise<void> {
  const warnUnopened = (): void => warn(`No browser could be opened. Open ${url} yourself.`);
  try {
    const { default: open } = await import("open");
    (await open(url)).on("error", warnUnopened).on("exit", (code) => code && warnUnopened());
  } catch {
    warnUnopened();
  }
}

interface ServeOptions {
  readonly port?: number;
  readonly open: boolean;
  readonly osc?: Endpoint;
}

/**
 * Throws a `Failure` if the file cannot be opened. A broken timeline in a set is only a warning, since the rest can
 * still play.
 */
async function assertPlayable(file: string, opensStudio: boolean): Promise<void> {
  const text = await readText(file);
  if (!isSetText(text)) return void (await loadMedia(await loadTimeline(file), file));
  if (opensStudio) throw new Failure(`${file} is a set. Open it with \`${commandLine("play", file)}\`.`);
  for (const message of (await referencedAssets(text, file, true, bankAssetsBeside(file))).errors.values())
    warn(message);
}

async function serve(file: string | undefined, options: ServeOptions, opensStudio: boolean): Promise<void> {
  if (file !== undefined && (!opensStudio || existsSync(file))) await assertPlayable(file, opensStudio);
  const key = newSaveKey();
  const events = new EventHub();
  const { routes, metaTags = "" } = file === undefined ? {} : await timelineRoutes(file, key, opensStudio, events);
  const page = await appRoutes((html) =>
    html.replace("</head>", () => `<meta name="escapement-server">${metaTags}</head>`),
  );
  if (options.osc) {
    const port = await listenForOsc(options.osc, (messages) => events.broadcast("osc", messages));
    console.error(`Listening for OSC on ${options.osc.host}:${port}.`);
  }
  const { url } = await listen({ ...page, ...events.routes, ...routes }, options.port);
  const fragment = [opensStudio && "edit", file && `key=${key}`].filter(Boolean).join("&");
  const fullUrl = fragment ? `${url}#${fragment}` : url;
  // The plain address has no key, so a program that is given it, such as OBS, can show the picture and cannot save.
  console.log(opensStudio ? fullUrl : url);
  if (file && !opensStudio) console.error(`The address that can save: ${fullUrl}`);
  console.error("Press ? in the page for its keys, and Ctrl-C here to stop.");
  if (options.open) await openInBrowser(fullUrl);
}

function addServerOptions(command: Command): Command {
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
  return addServerOptions(
    new Command("play")
      .description("play a timeline or a set in your browser; saving the file updates the page")
      .argument("[file]", "a timeline or a set (default: the demo)", locateTimeline)
      .option("--osc <[address:]port>", "take OSC over UDP, on 127.0.0.1 unless an address is given", parseEndpoint),
  );
}

export function editCommand(): Command {
  return addServerOptions(
    new Command("edit")
      .description("open the studio in your browser")
      .argument("[file]", "a timeline, which is made at the first save if it is new", locateTimeline),
  );
}
