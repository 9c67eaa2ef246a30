import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const BASE = "/some/where/";

/** Serves a folder under a sub-path, as any web host would, and returns its URL. */
export async function serveFolder(folder) {
  const server = createServer(async ({ url }, response) => {
    const name = url.slice(BASE.length) || "index.html";
    const content = url.startsWith(BASE) && (await readFile(join(folder, name)).catch(() => undefined));
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(content || "");
  }).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}${BASE}`;
}
