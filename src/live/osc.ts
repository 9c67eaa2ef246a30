import { Failure } from "../base/failure.ts";
import { applyParameterMessage } from "../remote/osc.ts";

import { ACTIONS, CONTROL_TARGETS, PAD_ACTIONS, type RemoteMessage } from "../timeline/model/controls.ts";
import type { LiveSession } from "./session.ts";
import { press } from "./targets.ts";

/**
 * Applies an OSC message to a performance. A button ignores 0, which is its release, and a switch with no value
 * toggles.
 */
export function handleOscMessage(session: LiveSession, message: RemoteMessage): void {
  const { name } = message;
  const [value] = message.values;
  const isLaunch = PAD_ACTIONS.some((action) => name === action || name.startsWith(`${action}/`));
  const isAction = isLaunch || ACTIONS.some((action) => action === name);
  if (!isAction || (name === "release" && typeof value === "string")) {
    applyParameterMessage(session.player, message);
    return;
  }
  // A pad's number is either in the address or the first argument.
  const targetName = CONTROL_TARGETS.includes(name) ? name : `${name}/${value}`;
  if (!CONTROL_TARGETS.includes(targetName)) throw new Failure("It needs the number of a pad, from 1.");
  const target = session.target(targetName);
  if (target.type === "knob") {
    if (typeof value !== "number") throw new Failure("It needs a number.");
    target.set(value);
  } else if (target.type === "switch" && value !== undefined) target.set(Boolean(value));
  else if (value ?? true) press(target);
}
