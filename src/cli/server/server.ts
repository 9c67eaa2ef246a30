import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Failure, messageOf } from "../../base/failure.ts";
import { systemErrorCode } from "../file-errors.ts";

export type Route = (
  request: IncomingMessage,
  response: ServerResponse,
  query: URLSearchParams,
) => void | Promise<void>;

/** Routes by method and exact path, such as `GET /`. No part of a request is ever made into a file's name. */
export type Routes = Readonly<Record<string, Route>>;

export interface LocalServer {
  readonly url: string;
  close(): void;
}

/** Another program has the port, or the system keeps it for itself. */
export class PortUnavailable extends Failure {}

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
};

const HEADERS = {
  "cache-control": "no-store",
  // Tweakpane adds its own style sheet.
  "content-security-policy":
    "default-src 'self' blob: data:; script-src 'self'; style-src 'self' 'unsafe-inline'; frame-ancestors 'self'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

/** Answers with the content type of a file extension, or as plain bytes if the extension is unknown. */
export function send(response: ServerResponse, extension: string, body: string | Uint8Array, status = 200): void {
  response.writeHead(status, { "content-type": CONTENT_TYPES[extension] ?? "application/octet-stream" }).end(body);
}

export function openEventStream(response: ServerResponse): ServerResponse {
  response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
  return response;
}

/** A foreign Host header means DNS rebinding, and a foreign Origin means another site's script. Both are refused. */
function isFromOwnPage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return host !== undefined && hosts.includes(host) && (origin === undefined || origin === `http://${host}`);
}

async function answer(routes: Routes, request: IncomingMessage, response: ServerResponse): Promise<void> {
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  if (!isFromOwnPage(request)) return send(response, ".txt", "This server answers only its own page.", 403);
  const [path, query] = (request.url ?? "").split("?", 2);
  const route = routes[`${request.method === "HEAD" ? "GET" : request.method} ${path}`];
  if (!route) return send(response, ".txt", "Not found.", 404);
  try {
    await route(request, response, new URLSearchParams(query));
  } catch (error) {
    if (response.headersSent) response.destroy();
    else send(response, ".txt", messageOf(error), 500);
  }
}

/** Listens on 127.0.0.1 only. Port 0 picks a free port. */
export async function startServer(routes: Routes, port: number): Promise<LocalServer> {
  const server = createServer((request, response) => void answer(routes, request, response));
  // A slow frame can leave a connection idle for long, and closing it could race with the next write.
  server.keepAliveTimeout = 0;
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    const remedy = "Choose another with --port, or --port 0 for any free one.";
    if (systemErrorCode(error) === "EADDRINUSE") throw new PortUnavailable(`Port ${port} is in use. ${remedy}`);
    // Windows reserves ranges of ports for Hyper-V and WSL, and they change at each start.
    if (systemErrorCode(error) === "EACCES") throw new PortUnavailable(`The system reserves port ${port}. ${remedy}`);
    throw new Failure(`Cannot listen on port ${port} (${messageOf(error)}). ${remedy}`);
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
