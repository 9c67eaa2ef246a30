import { readdir, readFile } from "node:fs/promises";
import { basename, extname, join, sep } from "node:path";
import { PAGE_FOLDER } from "../paths.ts";
import { type Route, type Routes, send } from "./server.ts";

/** The Web Workers that need another content security policy than the page, by the start of their file names. */
const WORKER_POLICIES: readonly (readonly [RegExp, string])[] = [
  // The CPU engine turns shaders into functions, and fetches nothing. An endless zoom's seam is measured with it.
  [/^(cpu|loop)-worker/, "default-src 'none'; script-src 'unsafe-eval'"],
  // The recorders' AAC encoder is WebAssembly, in a Web Worker that is made from a blob.
  [/^(headless\.js|worker-)/, "default-src 'self' blob: data:; script-src 'self' blob: 'wasm-unsafe-eval'"],
];

/**
 * Routes for the built app. Its files are read once, so that a rebuild by another command cannot break a running show.
 */
export async function appRoutes(rewriteIndex = (html: string): string => html): Promise<Routes> {
  const routes: Record<string, Route> = {};
  for (const file of await readdir(PAGE_FOLDER, { recursive: true })) {
    if (!extname(file)) continue;
    const bytes = await readFile(join(PAGE_FOLDER, file));
    const body = file === "index.html" ? rewriteIndex(bytes.toString()) : bytes;
    const policy = WORKER_POLICIES.find(([name]) => name.test(basename(file)))?.[1];
    const route: Route = (_, response) => {
      if (policy) response.setHeader("content-security-policy", policy);
      send(response, extname(file), body);
    };
    routes[`GET /${file.replaceAll(sep, "/")}`] = route;
    if (file === "index.html") routes["GET /"] = route;
  }
  return routes;
}
