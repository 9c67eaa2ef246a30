import { readdir, readFile } from "node:fs/promises";
import { basename, extname, join, sep } from "node:path";
import { PAGE_FOLDER } from "../paths.ts";
import { type Route, type Routes, send } from "./server.ts";

/** The CPU engine turns shaders into functions. Its worker may do that, and may fetch nothing. */
const CPU_WORKER_POLICY = "default-src 'none'; script-src 'unsafe-eval'";

/** The built page, read once: a rebuild by another command must not pull files from under a running show. */
export async function appRoutes(rewriteIndex = (html: string): string => html): Promise<Routes> {
  const routes: Record<string, Route> = {};
  for (const file of await readdir(PAGE_FOLDER, { recursive: true })) {
    if (!extname(file)) continue;
    const bytes = await readFile(join(PAGE_FOLDER, file));
    const body = file === "index.html" ? rewriteIndex(bytes.toString()) : bytes;
    const route: Route = (_, response) => {
      if (basename(file).startsWith("cpu-worker")) response.setHeader("content-security-policy", CPU_WORKER_POLICY);
      send(response, extname(file), body);
    };
    routes[`GET /${file.replaceAll(sep, "/")}`] = route;
    if (file === "index.html") routes["GET /"] = route;
  }
  return routes;
}
