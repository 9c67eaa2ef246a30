// What the command's server passes on to the page.
import { Failure } from "../base/failure.ts";
import type { Player } from "../player/player.ts";
import { PARAMETERS, type ParameterName } from "../scene/parameters.ts";
import { checkValues, parseValue } from "../timeline/format/parse-value.ts";
import type { RemoteMessage } from "../timeline/model/controls.ts";

let source: EventSource | undefined;

/** One connection serves all, since a browser allows only six to a server. */
export function onServerEvent(name: string, listener: (data: string) => void, signal?: AbortSignal): void {
  // A static site has no such server.
  if (!document.querySelector('meta[name="escapement-server"]')) return;
  source ??= new EventSource(location.hash.includes("output") ? "events?follows" : "events");
  source.addEventListener(name, ({ data }) => listener(data), { signal });
}

/** Each fault goes to `onFault`, and the show goes on. */
export function onOsc(
  handle: (message: RemoteMessage) => void,
  onError: (message: string) => void,
  signal?: AbortSignal,
): void {
  const handleBatch = (data: string): void => {
    for (const message of JSON.parse(data) as RemoteMessage[]) {
      try {
        handle(message);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        onError(`OSC /escapement/${message.name}: ${error.message}`);
      }
    }
  };
  onServerEvent("osc", handleBatch, signal);
}

/** Holds a parameter, or one part of a point, or gives some back. */
export function applyParameterMessage(player: Player, { name: path, values }: RemoteMessage): void {
  const [name = "", axis] = path.split("/");
  const [first] = values;
  const { type } = (Object.hasOwn(PARAMETERS, name) && PARAMETERS[name as ParameterName].kind) || {};
  const current = { ...player.scene, ...player.held }[name as ParameterName];
  if (name === "release") player.release(typeof first === "string" ? (first as ParameterName) : undefined);
  else if ((axis === "re" || axis === "im") && Array.isArray(current))
    player.hold(checkValues({ [name]: (current as unknown[]).with(axis === "re" ? 0 : 1, first) }));
  else if (values.length === 1 && typeof first === "string") player.hold(parseValue(path, first));
  else if (type === "boolean" && first !== undefined) player.hold(checkValues({ [path]: Boolean(first) }));
  else if (first === undefined) throw new Failure("It needs a value.");
  else player.hold(checkValues({ [path]: values.length > 1 ? values : first }));
}
