// Redis tells its errors apart only by their text. This is the one place that reads that text, and it hides any password.
import { Failure, messageOf } from "../../base/failure.ts";
import { systemErrorCode } from "../file-errors.ts";
import { addressWithoutLogin, passwordOf } from "./address.ts";

/** The ACL rules that a farm's user needs. */
export const ACL_RULES = "~escapement:* ~bull:escapement-* +@all -@dangerous +info";

/** What the user can do, by an error's code and text. The first match counts. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/NOAUTH/, "It needs a password: put :PASSWORD@ or USER:PASSWORD@ before the host."],
  [/WRONGPASS|invalid password/, "Check the user and the password, and write any % in them as %25."],
  [/NOPERM|ACL failure|user executing the script/, `Give the user the ACL rules "${ACL_RULES}".`],
  [/DB index/, "Choose a lower number after the last /, or leave it out."],
  [/cluster|CROSSSLOT|MOVED/i, "A farm cannot use a Redis cluster. Use a single server."],
  [/READONLY|MASTERDOWN/, "This server is a replica. Use the address of its primary."],
  [/\bOOM\b/, "Redis is out of memory. Raise its maxmemory, or free some."],
  [/MISCONF/, "Redis cannot save to its disk. Free some space there, or turn its saving off."],
  [/max number of clients/, "Raise its maxclients: each worker and each render has two connections."],
  [/WRONGTYPE/, "Another program uses Escapement's keys. Choose another database, with /1 after the port."],
  [/Unknown RESP type|Protocol error/, "The server at this port is not Redis. Check the port."],
  [/version needs/, "Install a newer Redis."],
  [/ALTNAME/, "Use the host name that is in the server's certificate."],
  [/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/, "Renew the server's certificate, or correct this machine's clock."],
  [/CERTIFICATE_REQUIRED|ALERT_BAD_CERT/, "A farm has no client certificate. Set tls-auth-clients to no in Redis."],
  [/CERT|UNABLE_TO_VERIFY/, "To trust a private authority, name its PEM file in the variable NODE_EXTRA_CA_CERTS."],
  [/ENOTFOUND|EAI_AGAIN/, "Check the host's name."],
  [/ECONNREFUSED|E(HOST|NET)UNREACH/, "Check the address, and that Redis is running."],
];
/** A server that drops a connection, or ignores it, does not say why. */
const GENERAL_REMEDY =
  "Check that the address has rediss:// for TLS and redis:// otherwise, that Redis asks for no client certificate, and that it is not at its maxclients.";

/** Whether Redis answered with an error. Unlike a lost connection, that does not pass by itself. */
export const isRefusal = (error: unknown): boolean => error instanceof Error && error.name === "ReplyError";

/** An aborted transaction, and a connection that was tried at several addresses, keep their causes in a list. */
function rootCauseOf(error: unknown): unknown {
  if (error instanceof AggregateError) return error.errors[0] ?? error;
  const hasList = error instanceof Error && "previousErrors" in error && Array.isArray(error.previousErrors);
  return hasList ? (error.previousErrors as unknown[])[0] : error;
}

/** An error of Redis, BullMQ or the network as part of a sentence, without the password. */
export function describeRedisError(error: unknown, url: URL): string {
  const cause = rootCauseOf(error);
  // OpenSSL's message is a line of its log, and its `reason` is the part for people.
  const isFromOpenSsl = cause instanceof Error && "library" in cause && "reason" in cause;
  let text = isFromOpenSsl ? `TLS failed (${cause.reason})` : messageOf(cause);
  // The rest of these is about the protocol, about a line in one of BullMQ's scripts, or for ioredis's makers.
  text = text.replace(/^NOAUTH.*/s, "NOAUTH").replace(/ script: \w+, on @user_script.*/s, "");
  text = text.replace(/ Please report this.*/s, "");
  for (const secret of [url.password, passwordOf(url)]) if (secret) text = text.replaceAll(secret, "…");
  return text.replace(/[.:\s]+$/, "");
}

/** The message with which a command ends when it cannot use Redis. */
export function redisFailure(error: unknown, url: URL): Failure {
  const cause = rootCauseOf(error);
  const codeAndText = `${systemErrorCode(cause)} ${messageOf(cause)}`;
  const remedy = REMEDIES.find(([pattern]) => pattern.test(codeAndText))?.[1];
  return new Failure(`Cannot use Redis at ${addressWithoutLogin(url)}: ${describeRedisError(error, url)}.`, {
    remedy: remedy ?? (isRefusal(cause) ? undefined : GENERAL_REMEDY),
  });
}
