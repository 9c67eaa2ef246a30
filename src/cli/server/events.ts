import type { ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { Failure } from "../../base/failure.ts";
import { openEventStream, type Routes } from "./server.ts";

/** Bytes that may wait for a page. One that is further behind misses events, so that it costs no memory. */
const MOST_WAITING = 2 ** 18;
const LOOKS_PER_SECOND = 60;

/** What the server tells its pages. It also passes a gig's looks from the desk to the pages that follow it. */
export class Events {
  readonly #pages = new Map<ServerResponse, { readonly follows: boolean }>();
  #asking: NodeJS.Timeout | undefined;

  readonly routes: Routes = {
    "GET /events": (_, response, query) => {
      this.#pages.set(openEventStream(response), { follows: query.has("follows") });
      this.#askWhileFollowed();
      response.on("close", () => {
        this.#pages.delete(response);
        this.#askWhileFollowed();
      });
    },
    "POST /look": async (request, response) => {
      if (!(Number(request.headers["content-length"]) < MOST_WAITING))
        throw new Failure("That is too long to be a look.");
      this.tell("look", JSON.parse(await text(request)), true);
      response.end();
    },
  };

  /** To the followers, to the others, or to all. */
  tell(name: string, data: unknown, toFollowers?: boolean): void {
    for (const [page, { follows }] of this.#pages)
      if (follows === (toFollowers ?? follows) && page.writableLength < MOST_WAITING)
        page.write(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
  }

  #askWhileFollowed(): void {
    clearInterval(this.#asking);
    if ([...this.#pages.values()].some(({ follows }) => follows))
      this.#asking = setInterval(() => this.tell("wanted", 0, false), 1000 / LOOKS_PER_SECOND);
  }
}
