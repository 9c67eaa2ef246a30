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
/** The time between two batches of messages to the page. The first message after a pause goes at once. */
const BATCH_MILLISECONDS = 8;
/** Packets beyond these limits in one batch are dropped unread. */
const MAX_BYTES = 2 ** 17;
const MAX_PACKETS = 400;
/** Beyond this many messages in a batch, a message replaces the last with its name. Twice as many is the hard limit. */
const MAX_MESSAGES = 64;

/** Parses the value of `--osc`. */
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
      // Rounding to a 32-bit float's digits makes 0.1 arrive as 0.1.
      return [Number(argument.value.toPrecision(7))];
    case "bigint":
      return [Number(argument.value)];
    case "color":
      return [`rgb(${argument.value.red} ${argument.value.green} ${argument.value.blue})`];
    case "bang":
    case "null":
      return [];
    default:
      if (typeof argument.value === "object") throw new RangeError(`An OSC ${argument.type} is not supported.`);
      return [argument.value];
  }
}

function flatten(packet: OscPacketOutput): RemoteMessage[] {
  if (packet.oscType === "bundle") return packet.elements.flatMap(flatten);
  const values = packet.args.flatMap(valuesOf);
  const areNumbersFinite = values.every((value) => typeof value !== "number" || Number.isFinite(value));
  return packet.address.startsWith(PREFIX) && areNumbersFinite
    ? [{ name: packet.address.slice(PREFIX.length), values }]
    : [];
}

/**
 * The messages for Escapement in a packet, or none if the packet is malformed. A bundle's time tag is not waited for,
 * since the sender's clock is not ours.
 */
export function messagesOf(packet: Uint8Array): RemoteMessage[] {
  try {
    return flatten(fromBuffer(packet));
  } catch {
    return [];
  }
}

/** Receives OSC over UDP, and calls `onBatch` with the messages. Returns the port that was bound. */
export async function listenForOsc(
  { host, port }: Endpoint,
  onBatch: (messages: readonly RemoteMessage[]) => void,
): Promise<number> {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  let batch: RemoteMessage[] = [];
  let bytes = 0;
  let packets = 0;
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    timer = packets > 0 ? setTimeout(flush, BATCH_MILLISECONDS) : undefined;
    if (batch.length > 0) onBatch(batch);
    batch = [];
    bytes = 0;
    packets = 0;
  };
  socket.on("message", (packet) => {
    bytes += packet.length;
    if (++packets > MAX_PACKETS || bytes > MAX_BYTES) return;
    for (const message of messagesOf(packet)) {
      // In a flood, a knob's latest value takes the place of its previous value.
      const index =
        batch.length < MAX_MESSAGES ? batch.length : batch.findLastIndex(({ name }) => name === message.name);
      if (index >= 0) batch[index] = message;
      else if (batch.length < 2 * MAX_MESSAGES) batch.push(message);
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
