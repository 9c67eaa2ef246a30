import type { ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { Failure } from "../../base/failure.ts";
import { openEventStream, type Routes } from "./server.ts";

/** A page with more bytes than this waiting for it misses events, so that a stalled page costs no memory. */
const MAX_BUFFERED_BYTES = 2 ** 18;
const MIXER_STATES_PER_SECOND = 60;

/** A follower is a page at `#output`, which shows what the live desk plays. */
type Audience = "all" | "followers" | "non-followers";

/**
 * Sends server-sent events to the open pages. While there is a follower, the hub also relays the live desk's mixer
 * state: a "wanted" event asks the desk for its state, the desk posts that to `/look`, and followers get it as a "look"
 * event.
 */
export class EventHub {
  readonly #pages = new Map<ServerResponse, { readonly follows: boolean }>();
  #pollTimer: NodeJS.Timeout | undefined;

  readonly routes: Routes = {
    "GET /events": (_, response, query) => {
      this.#pages.set(openEventStream(response), { follows: query.has("follows") });
      this.#pollWhileFollowed();
      response.on("close", () => {
        this.#pages.delete(response);
        this.#pollWhileFollowed();
      });
    },
    "POST /look": async (request, response) => {
      if (!(Number(request.headers["content-length"]) < MAX_BUFFERED_BYTES))
        throw new Failure("That is too long to be a mixer state.");
      this.broadcast("look", JSON.parse(await text(request)), "followers");
      response.end();
    },
  };

  broadcast(name: string, data: unknown, audience: Audience = "all"): void {
    for (const [page, { follows }] of this.#pages) {
      const isAddressed = audience === "all" || follows === (audience === "followers");
      if (isAddressed && page.writableLength < MAX_BUFFERED_BYTES)
        page.write(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
    }
  }

  #pollWhileFollowed(): void {
    clearInterval(this.#pollTimer);
    if ([...this.#pages.values()].some(({ follows }) => follows))
      this.#pollTimer = setInterval(() => this.broadcast("wanted", 0, "non-followers"), 1000 / MIXER_STATES_PER_SECOND);
  }
}
