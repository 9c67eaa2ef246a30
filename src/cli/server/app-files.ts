import { readdir, readFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { PAGE_FOLDER } from "../paths.ts";
import { type Route, type Routes, send } from "./server.ts";

/** The built page, read once: a rebuild by another command must not pull files from under a running show. */
export async function appRoutes(rewriteIndex = (html: string): string => html): Promise<Routes> {
  const routes: Record<string, Route> = {};
  for (const file of await readdir(PAGE_FOLDER, { recursive: true })) {
    if (!extname(file)) continue;
    const bytes = await readFile(join(PAGE_FOLDER, file));
    const body = file === "index.html" ? rewriteIndex(bytes.toString()) : bytes;
    const route: Route = (_, response) => send(response, extname(file), body);
    routes[`GET /${file.replaceAll(sep, "/")}`] = route;
    if (file === "index.html") routes["GET /"] = route;
  }
  return routes;
}
