import { createSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { fromBuffer, type OscArgOutputOrArray, type OscPacketOutput } from "osc-min";
import { Failure, messageOf } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";
import type { RemoteMessage } from "../../timeline/model/controls.ts";

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

const PREFIX = "/escapement/";
/** Milliseconds between two batches to the page. The first message after a pause goes at once. */
const PERIOD = 8;
/** In one period: what is read at all, and the messages that are passed on. */
const MOST_BYTES = 2 ** 17;
const MOST_PACKETS = 400;
const MOST_MESSAGES = 64;

export function parseEndpoint(text: string): Endpoint {
  const [, bracketed, plain, port] = /^(?:(?:\[(.+)\]|([^:]+)):)?(\d{1,5})$/.exec(text.trim()) ?? [];
  if (!(Number(port) <= 65_535))
    throw new Failure(`--osc must be a port, such as 9000, or ADDRESS:PORT, not ${quote(text)}.`);
  return { host: bracketed ?? plain ?? "127.0.0.1", port: Number(port) };
}

function valuesOf(argument: OscArgOutputOrArray): RemoteMessage["values"] {
  switch (argument.type) {
    case "array":
      return argument.value.flatMap(valuesOf);
    case "float":
      // So that 0.1 comes as 0.1.
      return [Number(argument.value.toPrecision(7))];
    case "bigint":
      return [Number(argument.value)];
    case "color":
      return [`rgb(${argument.value.red} ${argument.value.green} ${argument.value.blue})`];
    case "bang":
    case "null":
      return [];
    default:
      if (typeof argument.value === "object") throw new RangeError();
      return [argument.value];
  }
}

function inside(packet: OscPacketOutput): RemoteMessage[] {
  if (packet.oscType === "bundle") return packet.elements.flatMap(inside);
  const values = packet.args.flatMap(valuesOf);
  const isSound = values.every((value) => typeof value !== "number" || Number.isFinite(value));
  return packet.address.startsWith(PREFIX) && isSound ? [{ name: packet.address.slice(PREFIX.length), values }] : [];
}

/** None, if it is malformed. A bundle's time tag is not waited for, since the sender's clock is not ours. */
export function messagesOf(packet: Uint8Array): RemoteMessage[] {
  try {
    return inside(fromBuffer(packet));
  } catch {
    return [];
  }
}

/** Gives the port. */
export async function listenForOsc(
  { host, port }: Endpoint,
  pass: (messages: readonly RemoteMessage[]) => void,
): Promise<number> {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  let [waiting, bytes, packets]: [RemoteMessage[], number, number] = [[], 0, 0];
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    timer = packets > 0 ? setTimeout(flush, PERIOD) : undefined;
    if (waiting.length > 0) pass(waiting);
    waiting = [];
    bytes = 0;
    packets = 0;
  };
  socket.on("message", (packet) => {
    bytes += packet.length;
    if (++packets > MOST_PACKETS || bytes > MOST_BYTES) return;
    for (const message of messagesOf(packet)) {
      // In a flood, a knob's latest value takes the place of its last.
      const place =
        waiting.length < MOST_MESSAGES ? waiting.length : waiting.findLastIndex(({ name }) => name === message.name);
      if (place >= 0) waiting[place] = message;
      else if (waiting.length < 2 * MOST_MESSAGES) waiting.push(message);
    }
    if (!timer) flush();
  });
  try {
    await once(socket.bind(port, host), "listening");
  } catch (error) {
    throw new Failure(
      `Cannot listen for OSC on ${host}:${port} (${messageOf(error)}). Choose another port or address with --osc.`,
    );
  }
  socket.on("error", () => undefined).unref();
  return socket.address().port;
}
