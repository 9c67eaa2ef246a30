// OSC messages, which the command's server receives and passes on to the page.

import { Failure } from "../base/failure.ts";
import type { Player } from "../player/player.ts";
import { PARAMETERS, type ParameterName } from "../scene/parameters.ts";
import { switchToPreset } from "../scene/presets.ts";
import { checkPresetName, checkValues, parseValue } from "../timeline/format/parse-value.ts";
import type { RemoteMessage } from "../timeline/model/controls.ts";
import { onServerEvent } from "./server-events.ts";

/**
 * Calls `handle` for each OSC message. A message that fails is reported to `onError`, and the others are still handled.
 */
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

/** Applies a message that holds a parameter or one part of a point, or that releases held parameters. */
export function applyParameterMessage(player: Player, { name: path, values }: RemoteMessage): void {
  const [name = "", axis] = path.split("/");
  const [first] = values;
  const { type } = (Object.hasOwn(PARAMETERS, name) && PARAMETERS[name as ParameterName].kind) || {};
  const current = { ...player.scene, ...player.held }[name as ParameterName];
  if (name === "release") player.release(typeof first === "string" ? (first as ParameterName) : undefined);
  else if ((axis === "re" || axis === "im") && Array.isArray(current))
    player.hold(checkValues({ [name]: (current as unknown[]).with(axis === "re" ? 0 : 1, first) }));
  else if (name === "preset" && first !== undefined)
    player.hold(switchToPreset({ ...player.scene, ...player.held }, checkPresetName(first)));
  else if (values.length === 1 && typeof first === "string") player.hold(parseValue(path, first));
  else if (type === "boolean" && first !== undefined) player.hold(checkValues({ [path]: Boolean(first) }));
  else if (first === undefined) throw new Failure("It needs a value.");
  else player.hold(checkValues({ [path]: values.length > 1 ? values : first }));
}
